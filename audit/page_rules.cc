// The rules about whole pages.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "audit/finding_list.h"
#include "audit/inspect.h"
#include "base/bounds.h"
#include "base/pattern.h"
#include "base/wording.h"
#include "graph/graph.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// Search engines ask owners to put up such a file. It is no page, and nothing is to link to it.
bool proves_ownership(std::string_view url) {
  static const Pattern names = Pattern::regex(
      R"(/(google[0-9a-f]{16}|yandex_[0-9a-f]{16}|baidu_verify_[\w-]+|pinterest-[0-9a-f]+|naver[0-9a-f]{32})\.html$)");
  return names.matches(url);
}

// The real pages that are meant for visitors.
PageList audited_pages(const Graph& graph) {
  PageList pages = graph.all_pages();
  std::erase_if(pages, [&](PageId page) {
    note_work();
    return !graph.is_real(page) || graph.inspection.not_found_pages.find(graph.urls[page]) ||
           (graph.is_orphan(page) && proves_ownership(graph.urls[page]));
  });
  return pages;
}

}  // namespace

void find_script_errors(const InspectedCrawl& crawl, FindingList& findings) {
  for (const UrlId page : crawl.pages) {
    const auto notes = crawl.known.script_notes.find(page);
    if (notes == crawl.known.script_notes.end()) continue;
    for (const auto& [message, script, line] : notes->second.errors) {
      // The line of a finding is one of the page, so that of another file goes into the detail.
      findings.add(
          "script-error"_rule, {crawl.known.urls[page], script.empty() ? line : 0, script},
          script.empty() || line == 0 ? message : fmt::format("{} (line {})", message, line));
    }
  }
}

// The pages are the real ones, so none of them is meant to repeat another.
void find_duplicate_contents(const InspectedCrawl& crawl, FindingList& findings) {
  const KnownUrls& known = crawl.known;
  std::vector<UrlId> pages = crawl.pages;
  const auto substance = [&](UrlId page) { return known.by_url[page].answer.substance; };
  std::ranges::stable_sort(pages, {}, substance);
  for (size_t first = 0, end = 0; first < pages.size(); first = end) {
    while (end < pages.size() && substance(pages[end]) == substance(pages[first])) ++end;
    if (end - first == 1) continue;
    const std::string detail =
        fmt::format("{} have the main content of {}", counted(end - first, "page"),
                    path_and_query_of(known.urls[pages[first]]));
    for (size_t i = first; i < end; ++i)
      findings.add("duplicate-content"_rule, {known.urls[pages[i]]}, detail);
  }
}

void doubt_orphans_of_archive(const InspectedCrawl& crawl, FindingList& findings) {
  if (crawl.inventory.name_of && !crawl.options.is_folder)
    findings.doubt("orphan"_rule, "an archive holds only the pages that its maker found", false);
}

void find_orphans(const Graph& graph, const FieldReader&, FindingList& findings) {
  if (const CoverageGap* gap = graph.find_gap(CoverageGap::kNoSitemap))
    findings.doubt("orphan"_rule, gap->detail, true);
  if (graph.find_gap(CoverageGap::kScripts) != nullptr)
    return findings.doubt("orphan"_rule, "scripts may link to any page", true);
  for (const PageId page : audited_pages(graph)) {
    if (graph.is_orphan(page))
      findings.add("orphan"_rule, {graph.urls[page]}, "nothing leads to the page from the start");
  }
}

void find_missing_titles(const Graph& graph, const FieldReader&, FindingList& findings) {
  for (const PageId page : audited_pages(graph)) {
    if (graph.facts[page].parsed && graph.titles[page].empty())
      findings.add("missing-title"_rule, {graph.urls[page]},
                   "the page has no <title>, or an empty one");
  }
}

void find_duplicate_titles(const Graph& graph, const FieldReader&, FindingList& findings) {
  std::map<std::string_view, PageList> by_title;
  for (const PageId page : audited_pages(graph)) by_title[graph.titles[page]].push_back(page);
  for (const auto& [title, pages] : by_title) {
    if (title.empty() || pages.size() == 1) continue;
    const std::string detail =
        fmt::format("{} have the title \"{}\"", counted(pages.size(), "page"), title);
    for (const PageId page : pages)
      findings.add("duplicate-title"_rule, {graph.urls[page]}, detail);
  }
}

}  // namespace sitepath
