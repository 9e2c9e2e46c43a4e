#include "crawler/explore/sign_in.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/ascii.h"
#include "base/compression.h"
#include "crawler/sign_out.h"

namespace sitepath {
namespace {

bool links_to_sign_out(const Outline& outline) {
  return std::any_of(outline.links.begin(), outline.links.end(), [&](const Outline::Link& link) {
    return is_sign_out_text(link.text) || is_sign_out_address(outline.targets.at(link.target));
  });
}

// A title such as "Inbox (3)" may change its numbers at any time.
bool have_same_words(std::string a, std::string b) {
  for (std::string* title : {&a, &b})
    std::erase_if(*title, [](char c) { return is_ascii(c) && !is_letter(c); });
  return a == b;
}

bool has_lost_links(const KnownUrls& known, std::span<const LinkDraft> links, const Outline& now) {
  const std::unordered_set<std::string_view> targets(now.targets.begin(), now.targets.end());
  return std::ranges::any_of(
      links, [&](const LinkDraft& link) { return !targets.contains(known.urls[link.target]); });
}

}  // namespace

std::vector<UrlId> sign_outs_of(UrlId page, const KnownUrls& known, const FoundLinks& links) {
  std::vector<UrlId> targets;
  for (const LinkDraft& link : links.of(page)) {
    if (is_sign_out_text(links.texts[link.text]) || is_sign_out_address(known.urls[link.target]))
      targets.emplace_back(link.target);
  }
  return targets;
}

bool may_be_signed_out(const KnownUrls& known) {
  std::unordered_set<uint64_t> identities;
  std::unordered_set<uint64_t> redirect_targets;
  bool has_sign_out = false;
  bool lacks_sign_out = false;
  for (const KnownUrl& entry : known.by_url) {
    const VisitSummary& answer = entry.answer;
    if (!entry.is_admitted) continue;
    if (answer.status == 401 || answer.status == 403 || answer.asks_for_password) return true;
    // Many addresses lead to one place, or show one page.
    if (answer.redirect.exists() && !entry.is_start) {
      const std::string_view target = known.urls[answer.redirect];
      if (!redirect_targets.insert(hash_bytes(target.substr(0, target.find('?')))).second)
        return true;
    }
    if (answer.document == 0) continue;
    if (!identities.insert(answer.identity).second) return true;
    (answer.links_to_sign_out ? has_sign_out : lacks_sign_out) = true;
  }
  return has_sign_out && lacks_sign_out;
}

std::optional<std::string> sign_of_lost_session(const KnownUrls& known, const FoundLinks& links,
                                                const Scope& scope, const Visit& again,
                                                const Outline* outline) {
  const std::string& url = again.task.url;
  const UrlId page = known.find(url);
  const VisitSummary& first = known.by_url[page].answer;
  if (again.status == 401 || again.status == 403)
    return fmt::format("{} now answers {}", url, again.status);
  if (!again.location.empty() || refreshes(outline, url, scope))
    return fmt::format("{} now redirects", url);
  if (outline == nullptr) return std::nullopt;
  if (outline->asks_for_password && !first.asks_for_password)
    return fmt::format("{} now asks for a password", url);
  if (first.links_to_sign_out && !links_to_sign_out(*outline))
    return fmt::format("{} no longer offers to sign out", url);
  const uint64_t identity = identity_of(*outline, again.content_hash);
  const auto shows_it = [&](const KnownUrl& other) {
    return other.is_admitted && other.answer.identity == identity;
  };
  if (identity != first.identity && std::any_of(known.by_url.begin(), known.by_url.end(), shows_it))
    return fmt::format("{} now shows what other addresses do", url);
  if (!have_same_words(std::string(known.title_of(page)), outline->title) &&
      has_lost_links(known, links.of(page), *outline))
    return fmt::format("{} now has another title and other links", url);
  return std::nullopt;
}

}  // namespace sitepath
