#include "crawler/explore/copies.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "base/compression.h"
#include "graph/url.h"

namespace sitepath {

Likeness CopyFinder::compare(UrlId a, UrlId b) const {
  const VisitSummary& one = known_.by_url[a].answer;
  const VisitSummary& other = known_.by_url[b].answer;
  if (one.status != 200 || other.status != 200 || one.document == 0 || other.document == 0)
    return Likeness::kDifferent;
  if (one.identity == other.identity) return Likeness::kSame;
  return likeness_of(documents_.outline(one.document).fingerprint,
                     documents_.outline(other.document).fingerprint,
                     known_.title_of(a) == known_.title_of(b));
}

bool CopyFinder::have_same_content(UrlId a, UrlId b) const {
  const VisitSummary& one = known_.by_url[a].answer;
  const VisitSummary& other = known_.by_url[b].answer;
  if (one.status == 200 && other.status == 200 && one.document != 0 &&
      one.wording == other.wording &&
      (traps_.has_session_parameter(known_.urls[a]) ||
       traps_.has_session_parameter(known_.urls[b])))
    return true;
  return compare(a, b) != Likeness::kDifferent;
}

// Short pages in a large template are all nearly the same. So that is enough only where the
// addresses differ in parameters alone, and the canonical is not one that a template puts on every
// page: the start page, or one that several different pages name.
bool CopyFinder::weigh_claim(UrlId page, UrlId original) {
  constexpr size_t kFalseClaimsOfTemplate = 3;
  const Likeness likeness = compare(page, original);
  if (likeness == Likeness::kDifferent)
    false_claims_[original].insert(known_.by_url[page].answer.identity);
  if (likeness != Likeness::kNearlySame) return likeness == Likeness::kSame;
  const auto claims = false_claims_.find(original);
  if (known_.by_url[original].is_start ||
      (claims != false_claims_.end() && claims->second.size() >= kFalseClaimsOfTemplate))
    return false;
  const std::string_view url = known_.urls[page];
  const std::string_view named = known_.urls[original];
  const std::vector<Parameter> ours = parameters_of(url);
  const auto is_ours = [&](const Parameter& theirs) {
    return std::ranges::any_of(ours, [&](const Parameter& each) {
      return each.name == theirs.name && each.value == theirs.value;
    });
  };
  return twin_key(without_parameters(url)) == twin_key(without_parameters(named)) &&
         std::ranges::all_of(parameters_of(named), is_ours);
}

void CopyFinder::mark_copies() {
  mark_by_canonicals();
  mark_twins();
  mark_repeats_of_bare_addresses();
  mark_strays();
  for (const UrlId page : known_.ids()) {
    if (known_.by_url[page].copy_of.exists()) known_.by_url[page].copy_of = last_original(page);
  }
}

// Every mark keeps the chains free of cycles, so this ends.
UrlId CopyFinder::last_original(UrlId page) const {
  while (known_.by_url[page].copy_of.exists()) page = known_.by_url[page].copy_of;
  return page;
}

// The owner's own start comes first, then an address without parameters, one that clicks lead to,
// and the shorter one. A page that only a list has is found with no clicks.
bool CopyFinder::is_better_original(UrlId a, UrlId b) const {
  const auto rank = [&](UrlId page) {
    const KnownUrl& entry = known_.by_url[page];
    const std::string_view url = known_.urls[page];
    return std::tuple(!entry.is_start, parameters_of(url).size(), states_[page].clicks == 0,
                      url.size(), url);
  };
  return rank(a) < rank(b);
}

void CopyFinder::mark_by_canonicals() {
  std::vector<std::pair<UrlId, UrlId>> claims;
  for (const UrlId page : known_.ids()) {
    if (!known_.is_page(page)) continue;
    const UrlId named = known_.find(known_.canonical_of(page, scope_));
    const UrlId original = named.exists() ? known_.destination(named) : named;
    if (original != page && known_.is_page(original)) claims.emplace_back(page, original);
  }
  // The first pass learns of every false claim, so that the order of the second does not matter.
  for (int pass = 0; pass < 2; ++pass)
    std::erase_if(claims,
                  [&](const auto& claim) { return !weigh_claim(claim.first, claim.second); });
  // Where pages name each other in a circle, the claim of the best of them comes last and is
  // dropped.
  std::sort(claims.begin(), claims.end(),
            [&](const auto& a, const auto& b) { return is_better_original(b.first, a.first); });
  for (const auto& [page, original] : claims) {
    if (last_original(original) != page) known_.by_url[page].copy_of = last_original(original);
  }
}

void CopyFinder::mark_twins() {
  // Addresses are compared by hashes, since a million keys would take much memory.
  std::vector<std::pair<uint64_t, UrlId>> keyed;
  for (const UrlId page : known_.ids()) {
    if (!known_.is_page(page)) continue;
    const std::string url = traps_.without_idle_parameters(known_.urls[page]);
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
         j < std::min(i, first + kMostCompared) && !known_.by_url[page].copy_of.exists(); ++j) {
      const UrlId original = last_original(keyed[j].second);
      if (original != page && have_same_content(page, keyed[j].second))
        known_.by_url[page].copy_of = original;
    }
  }
}

void CopyFinder::mark_if_repeat(UrlId page, UrlId original) {
  KnownUrl& entry = known_.by_url[page];
  if (!entry.copy_of.exists() && !entry.is_start && known_.is_page(original) &&
      last_original(original) != page &&
      entry.answer.identity == known_.by_url[original].answer.identity)
    entry.copy_of = last_original(original);
}

// A parameter that matters on other pages may still change nothing on this one, and so may a route.
void CopyFinder::mark_repeats_of_bare_addresses() {
  for (const UrlId page : known_.ids()) {
    if (!known_.is_page(page)) continue;
    const std::string_view url = known_.urls[page];
    if (!route_of(url).empty()) mark_if_repeat(page, known_.find(without_fragment(url)));
    const std::vector<Parameter> parameters = parameters_of(url);
    if (!parameters.empty()) mark_if_repeat(page, known_.find(without_parameters(url)));
    for (const Parameter& parameter : parameters)
      mark_if_repeat(page, known_.find(without_parameter(url, parameter.name)));
  }
}

// A server that accepts any suffix shows its pages again at the addresses that wrong links make.
void CopyFinder::mark_strays() {
  std::vector<UrlId> strays;
  std::unordered_map<uint64_t, UrlId> originals;  // By the identity of a stray.
  const auto is_stray = [&](UrlId page) {
    return states_[page].is_suspect && traps_.is_stray(known_.urls[page]);
  };
  for (const UrlId page : known_.ids()) {
    if (!known_.is_page(page) || !is_stray(page)) continue;
    strays.push_back(page);
    originals.emplace(known_.by_url[page].answer.identity, UrlId::none());
  }
  for (const UrlId page : known_.ids()) {
    const auto best = originals.find(known_.by_url[page].answer.identity);
    if (best == originals.end() || !known_.is_page(page) || is_stray(page)) continue;
    if (!best->second.exists() || is_better_original(page, best->second)) best->second = page;
  }
  for (const UrlId page : strays)
    mark_if_repeat(page, originals.at(known_.by_url[page].answer.identity));
}

}  // namespace sitepath
