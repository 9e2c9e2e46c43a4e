#include "base/cue_words.h"

#include <algorithm>
#include <array>
#include <vector>

#include "base/ascii.h"

namespace sitepath {
namespace {

using enum Cue;

struct CueRow {
  Cue cue;
  std::string_view language;  // It is empty for what all languages share.
  std::string_view words;     // They are parted by "|".
};

constexpr auto kCueRows = std::to_array<CueRow>({
    {kSignOut, "en", "logout|logoff|signout|signoff|logmeout|userlogout|dologout|endsession"},
    {kSignOut, "de", "abmelden|ausloggen"},
    {kSignOut, "fr", "deconnexion|déconnexion|sedéconnecter"},
    {kSignOut, "es", "cerrarsesion|cerrarsesión"},
    {kSignOut, "nl", "uitloggen|afmelden"},
    {kSignOut, "pl", "wyloguj"},
    {kSignOut, "ru", "выйти|выход"},
    {kSignOut, "ja", "ログアウト"},
    {kSignOut, "zh", "退出登录"},
    {kSignOut, "ko", "로그아웃"},
    {kNotFound, "", "* 404 *"},
    {kNotFound, "en", "* not found *"},
    {kSkipLink, "en", "skip to*|jump to*"},
    {kSideways, "en", "next*|prev*"},
    {kUpLink, "en",
     "up|go up|level up|one level up|up one level|up a level|parent|parent page|"
     "parent directory"},
    {kUpLinkStem, "en", "up|parent"},
    {kMenuCaption, "en",
     "menu|main menu|navigation|main navigation|site navigation|contents|table of contents|"
     "this page|on this page|links|pages|more|toggle navigation"},
    {kLaterPageLink, "en", "page *|*older*"},

    {kDirectionPattern, "en", "(up|back|top|first|last|older|newer|more|here)( posts| entries)?"},
    {kDirectionStartPattern, "en",
     R"(next|previous|prev|skip to|back to|read more|continue reading|random|page \d+)"},
    {kIndexHeadingPattern, "en",
     R"(index( \pL| symbols)?|(\pL+ ){1,2}index|(.+ )?contents|site ?map)"},
    {kIndexHeadingPattern, "en",
     "(recent|related) changes.*|changes related .*|pages that link .*"},
    {kIndexHeadingPattern, "en",
     "all (pages|articles|items|classes|topics).*|(.+ )?(a z|a to z|alphabetical)( .+)?"},
    {kArchiveHeadingPattern, "en",
     "(tag|author|year|month|day|archives?)( archives?)?: |(posts|articles|pages) tagged "},
    {kChapterPattern, "en", R"((Chapter|Part|Section|Appendix) [\dA-Z.]+:?|Category:)"},

    {kSignInSegment, "en", "login|log-in|signin|sign-in|sign_in|servicelogin|authwall"},
    {kPageSegment, "en", "page"},
    {kPageParameter, "en", "page|paged|pg|pagenum|page_number"},
    {kOffsetParameter, "en", "offset|start|skip"},
    {kArchiveSegmentPattern, "en", "tags?|tagged|topics?/tag|authors?|archives?"},
    {kArchiveParameter, "en", "tag|author"},
    {kDateParameter, "en", "m|date|month|year"},
    {kNamelessFile, "en", "index|readme|page-data|_payload|__data|data|content"},

    {kAsideName, "en", "*sidebar|aside"},
    {kFooterName, "en", "footer|colophon|pagefooter|sitefooter"},
    {kNavName, "en",
     "*nav|breadcrumb*|navigation|navbar|navbox|navheader|navfooter|navlinks|navmenu|menu|"
     "menubar|mainmenu|topmenu|submenu|sidemenu|topbar|masthead|pagination|pager"},
    {kRegionPart, "en", "nav|menu|side|foot|bread|pag|topbar|masthead|colophon"},
    {kQualifierName, "en",
     "top|bottom|left|right|side|main|site|page|global|primary|secondary|sub|mobile|header|"
     "bar|list|links|area|wrap|wrapper|container|inner|outer"},
    {kDisclaimerName, "en",
     "has|with|no|without|is|show|hide|layout|for|content|card|modal|panel|table|comment|food|"
     "restaurant"},
    {kSubmenuName, "en",
     "children|dropdown-content|dropdown-menu|items|navbar-dropdown|nested|sub-menu|submenu"},
    {kContainerPart, "en", "has-|with-"},
    {kNotePart, "en", "footnote|endnote"},
    {kSidebarClassPart, "en", "side|widget"},
    {kSidebarIdPart, "en", "side|secondary"},
    {kSkipLinkPart, "en", "skip|jump-link|screen-reader|sr-only|visually-hidden"},
    {kSelectionPart, "en", "seealso|see-also|related-|recent|latest|featured|popular|trending"},
    {kCaptionPart, "en", "caption|title|header|heading"},
    {kCrumbPart, "en", "crumb"},

    {kRefusedLoadError, "en", "*notsupportederror*|*notallowederror*|*networkerror*|*websocket*"},
    {kRequestError, "en", "*fetch*|*network*|*xmlhttprequest*"},
});

std::vector<std::vector<std::string_view>> split_rows() {
  std::vector<std::vector<std::string_view>> by_cue;
  for (const CueRow& row : kCueRows) {
    const auto cue = static_cast<size_t>(row.cue);
    by_cue.resize(std::max(by_cue.size(), cue + 1));
    for (const std::string_view word : split(row.words, '|')) by_cue[cue].push_back(word);
  }
  return by_cue;
}

bool fits_cue_word(std::string_view text, std::string_view word) {
  const bool is_open_before = word.starts_with('*');
  const bool is_open_after = word.ends_with('*');
  word = word.substr(is_open_before ? 1 : 0, word.size() - is_open_before - is_open_after);
  if (is_open_before && is_open_after) return text.find(word) != std::string_view::npos;
  if (is_open_before) return text.ends_with(word);
  return is_open_after ? text.starts_with(word) : text == word;
}

}  // namespace

std::span<const std::string_view> words_for(Cue cue) {
  static const std::vector<std::vector<std::string_view>> by_cue = split_rows();
  return by_cue.at(static_cast<size_t>(cue));
}

bool is_cue(Cue cue, std::string_view text) {
  return std::ranges::any_of(words_for(cue),
                             [&](std::string_view word) { return fits_cue_word(text, word); });
}

std::string pattern_for(Cue cue) {
  std::vector<std::string> choices;
  for (const CueRow& row : kCueRows) {
    if (row.cue == cue) choices.emplace_back(row.words);
  }
  return "(?:" + join(choices, "|") + ")";
}

}  // namespace sitepath
