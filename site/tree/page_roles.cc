#include "site/tree/page_roles.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/pattern.h"
#include "base/words.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// 0 unless the text is a number that a page of a list could have.
uint32_t page_number_in(std::string_view text) {
  constexpr int64_t kMostPages = 1'000'000;
  const int64_t number = parse_integer(text).value_or(0);
  return number > 0 && number < kMostPages ? static_cast<uint32_t>(number) : 0;
}

struct Paging {
  std::string first_url;
  uint32_t number;  // 0 if the URL counts items, and not pages.
};

// Understands "?page=2" and its kin, among any other parameters.
std::optional<Paging> paging_in_query(std::string_view url) {
  const size_t mark = url.find('?');
  if (mark == std::string_view::npos) return std::nullopt;
  std::optional<uint32_t> number;
  std::vector<std::string> others;
  for (const std::string_view parameter : split(url.substr(mark + 1), '&')) {
    const size_t equals = std::min(parameter.find('='), parameter.size() - 1);
    const std::string name = to_lower(parameter.substr(0, equals));
    const uint32_t value = parameter.empty() ? 0 : page_number_in(parameter.substr(equals + 1));
    if (value > 0 && is_cue(Cue::kPageParameter, name)) {
      number = value;
    } else if (value > 0 && is_cue(Cue::kOffsetParameter, name)) {
      number = 0;
    } else {
      others.emplace_back(parameter);
    }
  }
  if (!number) return std::nullopt;
  return Paging{std::string(url.substr(0, mark)) + (others.empty() ? "" : "?" + join(others, "&")),
                *number};
}

// Understands "/page/2/", "/page2/" and "/page-2.html" at the end of a path.
std::optional<Paging> paging_in_path(std::string_view url) {
  static const Pattern ending = Pattern::regex("^/" + pattern_for(Cue::kPageSegment) +
                                               R"([/_-]?\d+(/|/index\.html?|\.html?)?$)");
  for (const std::string_view word : words_for(Cue::kPageSegment)) {
    const size_t start = url.rfind("/" + std::string(word));
    if (start == std::string_view::npos || !ending.matches(url.substr(start))) continue;
    const std::string_view digits = url.substr(url.find_first_of("0123456789", start));
    return Paging{std::string(url.substr(0, start + 1)),
                  page_number_in(digits.substr(0, digits.find_first_of("/.")))};
  }
  return std::nullopt;
}

// The address alone is not enough: "?page=7" is an article on some sites, and "/page2.html" a
// chapter. A later page is headed as the first is, or is linked to by its number, or as "older".
bool continues(const Survey& survey, PageId page, PageId first) {
  if (!survey.heading(page).empty() && survey.heading(page) == survey.heading(first)) return true;
  const Graph& graph = survey.graph();
  bool is_paged = false;
  graph.links.for_each_in(page, [&](LinkId link, PageId, ClassId) {
    const std::string_view text = graph.texts[graph.text_of(link)];
    is_paged = is_paged || page_number_in(text) > 0 || is_cue(Cue::kLaterPageLink, text);
  });
  static const Pattern folder = Pattern::regex("/" + pattern_for(Cue::kPageSegment) + "/");
  return is_paged || folder.matches(graph.urls[page]) || graph.titles[page] == graph.titles[first];
}

void find_later_pages(const Survey& survey, PageRoles& found) {
  const Graph& graph = survey.graph();
  for (const PageId page : survey.pages()) {
    std::optional<Paging> paging = paging_in_query(graph.urls[page]);
    if (!paging) paging = paging_in_path(graph.urls[page]);
    if (!paging || survey.is_root(page)) continue;
    std::string_view url = paging->first_url;
    PageId first = survey.find(url);
    if (!first.exists()) first = survey.find(paging->first_url + "index.html");
    if (!first.exists() && url.ends_with('/')) first = survey.find(url.substr(0, url.size() - 1));
    if (!first.exists() || first == page || !continues(survey, page, first)) continue;
    found.first_pages[page] = first;
    found.page_numbers[page] = paging->number;
  }
  // In any other scheme of addresses, a link "2" leads to a page with the same heading and a longer
  // address.
  for (const PageId page : survey.pages()) {
    if (survey.heading(page).empty() || found.is_later_page(page) || survey.is_root(page)) continue;
    graph.links.for_each_in(page, [&](LinkId link, PageId source, ClassId) {
      const uint32_t number = page_number_in(graph.link_text(link));
      const PageId known = found.first_pages[page];
      if (number < 2 || survey.counted_as(source) != source ||
          survey.heading(source) != survey.heading(page) ||
          std::pair(graph.urls[source].size(), source) >=
              std::pair(graph.urls[known].size(), known))
        return;
      found.first_pages[page] = source;
      found.page_numbers[page] = number;
    });
  }
  // A page may name a later page as its first. Such chains are short, and lead to shorter addresses
  // unless a redirect has made a loop, which is then cut.
  constexpr int kLongestChain = 1000;
  for (const PageId page : survey.pages()) {
    PageId first = page;
    for (int steps = 0; steps < kLongestChain && found.is_later_page(first); ++steps)
      first = found.first_pages[first];
    found.first_pages[page] = found.is_later_page(first) ? page : first;
  }
}

bool is_archive(std::string_view address, std::string_view heading) {
  static const Pattern by_address = Pattern::regex(
      "/" + pattern_for(Cue::kArchiveSegmentPattern) + "(/[^/]*)?/?$|[?&]" +
      pattern_for(Cue::kArchiveParameter) + "=|" +
      R"(/(19|20)\d\d([/_-][01]\d([/_-][0-3]\d)?)?(/|/index\.html?|_archive\.html)?$|)" + "[?&]" +
      pattern_for(Cue::kDateParameter) + R"(=(19|20)\d\d)");
  static const Pattern by_heading =
      Pattern::regex("^" + pattern_for(Cue::kArchiveHeadingPattern), true);
  return by_address.matches(address) || by_heading.matches(heading);
}

bool is_index(std::string_view heading) {
  constexpr size_t kLongestIndexName = 60;
  static const Pattern by_heading =
      Pattern::regex(R"(^(\pL|)" + pattern_for(Cue::kIndexHeadingPattern) + ")$");
  return heading.size() <= kLongestIndexName && by_heading.matches(folded_words(heading));
}

}  // namespace

PageRoles find_roles(const Survey& survey) {
  const Graph& graph = survey.graph();
  PageRoles found{std::vector(graph.page_count(), Role::kOrdinary), graph.all_pages(),
                  std::vector<uint32_t>(graph.page_count())};
  find_later_pages(survey, found);
  for (const PageId page : survey.pages()) {
    const std::string_view heading =
        survey.heading(page).empty() ? graph.titles[page] : survey.heading(page);
    if (is_index(heading)) found.roles[page] = Role::kIndex;
    if (is_archive(path_and_query_of(graph.urls[page]), heading))
      found.roles[page] = Role::kArchive;
  }
  for (uint32_t list = 0; list < survey.list_count(); ++list) {
    if (survey.kind_of(list) != ListKind::kTags || survey.holders_of(list) == 0) continue;
    for (const Survey::Item& item : survey.items_of(list)) {
      if (item.page.exists()) found.roles[item.page] = Role::kArchive;
    }
  }
  for (const PageId page : survey.pages()) {
    const PageId first = found.first_pages[page];
    found.roles[page] = survey.is_root(first) ? Role::kOrdinary : found.roles[first];
  }
  return found;
}

}  // namespace sitepath
