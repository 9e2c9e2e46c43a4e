#include "crawler/explore/sign_in.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

bool is_sign_out_word(std::string_view text) {
  constexpr size_t kLongest = 30;
  if (text.size() > kLongest) return false;
  std::string word = fold_case(text);
  std::erase_if(word, [](char c) { return is_ascii(c) && !is_alphanumeric(c); });
  static const std::vector<std::string_view> words = tokens(
      "logout logoff signout signoff logmeout userlogout dologout endsession abmelden ausloggen "
      "deconnexion déconnexion "
      "sedéconnecter cerrarsesion cerrarsesión uitloggen afmelden wyloguj выйти выход ログアウト "
      "退出登录 로그아웃");
  return contains(words, word);
}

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

bool has_lost_links(const Findings& findings, UrlId page, const Outline& now) {
  const std::unordered_set<std::string_view> targets(now.targets.begin(), now.targets.end());
  return std::ranges::any_of(findings.links_of(page), [&](const LinkDraft& link) {
    return !targets.contains(findings.urls[link.target]);
  });
}

}  // namespace

bool is_sign_out_address(std::string_view url) {
  const std::string address = percent_decode(path_and_query_of(url));
  return std::ranges::any_of(tokens(address, "/?&;=.:"), is_sign_out_word);
}

bool is_sign_out_text(std::string_view text) {
  // "Log out (ann)" names the user too.
  return is_sign_out_word(text.substr(0, text.find('(')));
}

void mark_sign_outs(UrlId page, Findings& findings) {
  for (const LinkDraft& link : findings.links_of(page)) {
    if (!is_sign_out_text(findings.texts[link.text]) &&
        !is_sign_out_address(findings.urls[link.target]))
      continue;
    findings.by_url[link.target].is_sign_out = true;
    findings.by_url[page].answer.links_to_sign_out = true;
  }
}

bool may_be_signed_out(const Findings& findings) {
  std::unordered_set<uint64_t> identities;
  std::unordered_set<uint64_t> redirect_targets;
  bool has_sign_out = false;
  bool lacks_sign_out = false;
  for (const Finding& finding : findings.by_url) {
    const Answered& answer = finding.answer;
    if (!finding.is_admitted) continue;
    if (answer.status == 401 || answer.status == 403 || answer.asks_for_password) return true;
    // Many addresses lead to one place, or show one page.
    if (answer.redirect.exists() && !finding.is_start) {
      const std::string_view target = findings.urls[answer.redirect];
      if (!redirect_targets.insert(hash_bytes(target.substr(0, target.find('?')))).second)
        return true;
    }
    if (answer.document == 0) continue;
    if (!identities.insert(answer.identity).second) return true;
    (answer.links_to_sign_out ? has_sign_out : lacks_sign_out) = true;
  }
  return has_sign_out && lacks_sign_out;
}

std::optional<std::string> sign_of_lost_session(const Findings& findings, const Scope& scope,
                                                const Visit& again, const Outline* outline) {
  const std::string& url = again.task.url;
  const Answered& first = findings.by_url[findings.find(url)].answer;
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
  const auto shows_it = [&](const Finding& other) {
    return other.is_admitted && other.answer.identity == identity;
  };
  if (identity != first.identity &&
      std::any_of(findings.by_url.begin(), findings.by_url.end(), shows_it))
    return fmt::format("{} now shows what other addresses do", url);
  if (!have_same_words(std::string(findings.page_texts[first.texts.title]), outline->title) &&
      has_lost_links(findings, findings.find(url), *outline))
    return fmt::format("{} now has another title and other links", url);
  return std::nullopt;
}

}  // namespace sitepath
