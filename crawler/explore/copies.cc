#include "crawler/explore/copies.h"

#include <algorithm>
#include <tuple>

#include "base/compression.h"

namespace sitepath {

std::string CopyFinder::canonical_of(UrlId page) const {
  std::string url = findings_.by_url[page].answer.canonical;
  if (!listing_.declared_base.empty() && url.starts_with(listing_.declared_base))
    url.replace(0, listing_.declared_base.size(), listing_.base);
  if (url.empty() || url == findings_.urls[page]) return "";
  url = scope_.canonical(std::move(url));
  return url == findings_.urls[page] ? "" : url;
}

bool CopyFinder::have_same_content(UrlId a, UrlId b) const {
  const Answered& one = findings_.by_url[a].answer;
  const Answered& other = findings_.by_url[b].answer;
  if (one.status != 200 || other.status != 200 || one.document == 0 || other.document == 0)
    return false;
  return one.identity == other.identity ||
         is_same_content(load_outline_(one.document).fingerprint,
                         load_outline_(other.document).fingerprint, one.title == other.title);
}

void CopyFinder::mark_copies(const Traps& traps) {
  mark_by_canonicals();
  mark_twins(traps);
  for (const UrlId page : findings_.ids()) {
    if (findings_.by_url[page].copy_of.exists())
      findings_.by_url[page].copy_of = last_original(page);
  }
}

// Every mark keeps the chains free of cycles, so this ends.
UrlId CopyFinder::last_original(UrlId page) const {
  while (findings_.by_url[page].copy_of.exists()) page = findings_.by_url[page].copy_of;
  return page;
}

// The owner's own start comes first, then an address without parameters, one that clicks lead to,
// and the shorter one. A page that only a list has is found with no clicks.
bool CopyFinder::is_better_original(UrlId a, UrlId b) const {
  const auto rank = [&](UrlId page) {
    const Finding& finding = findings_.by_url[page];
    const std::string_view url = findings_.urls[page];
    return std::tuple(!finding.is_start, parameters_of(url).size(), finding.clicks == 0, url.size(),
                      url);
  };
  return rank(a) < rank(b);
}

void CopyFinder::mark_by_canonicals() {
  std::vector<std::pair<UrlId, UrlId>> claims;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    const UrlId named = findings_.find(canonical_of(page));
    const UrlId original = named.exists() ? findings_.destination(named) : named;
    if (original != page && findings_.is_page(original) && have_same_content(page, original))
      claims.emplace_back(page, original);
  }
  // Where pages name each other in a circle, the claim of the best of them comes last and is
  // dropped.
  std::sort(claims.begin(), claims.end(),
            [&](const auto& a, const auto& b) { return is_better_original(b.first, a.first); });
  for (const auto& [page, original] : claims) {
    if (last_original(original) != page) findings_.by_url[page].copy_of = last_original(original);
  }
}

void CopyFinder::mark_twins(const Traps& traps) {
  // Addresses are compared by hashes, since a million keys would take much memory.
  std::vector<std::pair<uint64_t, UrlId>> keyed;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    std::string url = findings_.urls[page];
    for (const std::string_view name : traps.idle_parameters(findings_.urls[page]))
      url = without_parameter(url, name);
    keyed.emplace_back(hash_bytes(twin_key(url)), page);
  }
  std::sort(keyed.begin(), keyed.end(), [&](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : is_better_original(a.second, b.second);
  });
  // A page is compared with only the best few of its twins, so a large group costs no square.
  constexpr size_t kMostCompared = 4;
  for (size_t first = 0, i = 0; i < keyed.size(); ++i) {
    if (keyed[i].first != keyed[first].first) first = i;
    const UrlId page = keyed[i].second;
    for (size_t j = first;
         j < std::min(i, first + kMostCompared) && !findings_.by_url[page].copy_of.exists(); ++j) {
      const UrlId original = last_original(keyed[j].second);
      if (original != page && have_same_content(page, keyed[j].second))
        findings_.by_url[page].copy_of = original;
    }
  }
}

}  // namespace sitepath
