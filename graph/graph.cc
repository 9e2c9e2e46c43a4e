#include "graph/graph.h"

#include <algorithm>

#include "base/error.h"
#include "graph/url.h"

namespace sitepath {

PageList Graph::all_pages() const {
  PageList pages(page_count());
  for (const PageId page : Ids<PageId>(pages.size())) pages[page] = page;
  return pages;
}

bool Graph::is_real(PageId page) const {
  if (imported) return true;
  const PageFacts& known = facts[page];
  // A page that was too large to read is a page all the same.
  const bool is_html = known.parsed || content_type(page).find("html") != std::string_view::npos;
  return known.internal && known.status == 200 && is_html && original_of(page) == page;
}

bool Graph::is_broken(PageId page) const {
  return facts[page].status >= 400 ||
         (standings.empty() ? std::ranges::binary_search(failed_in_format_1, page)
                            : standings[page].has_failed);
}

size_t Graph::real_count() const {
  size_t count = 0;
  for (const PageId page : Ids<PageId>(page_count())) count += is_real(page) ? 1 : 0;
  return count;
}

PageId Graph::stand_in_for(PageId page) const {
  const PageId original = original_of(page);
  if (tree.has(original)) return original;
  PageId stand_in = original;
  for (const PageId root : roots.all()) {
    if (root == original) return original;
    if (stand_in == original && original_of(root) == original) stand_in = root;
  }
  return stand_in;
}

void Graph::require_standings(std::string_view what) const {
  if (standings.empty() && !imported)
    throw NotRecorded("this crawl was made by sitepath 1.0, which did not record {}; crawl again",
                      what);
}

const CoverageGap* Graph::find_gap(std::string_view kind) const {
  for (const CoverageGap& gap : gaps) {
    if (gap.kind == kind) return &gap;
  }
  return nullptr;
}

const CoverageGap* Graph::gap_about_orphans() const {
  // Scripts may link to any page, and the orphans may be in the very sitemap that could not be
  // read.
  for (const char* kind : {CoverageGap::kScripts, CoverageGap::kNoSitemap, CoverageGap::kSitemap,
                           CoverageGap::kForeignSitemap}) {
    if (const CoverageGap* gap = find_gap(kind)) return gap;
  }
  return nullptr;
}

std::optional<PageId> Graph::find_page(std::string_view name) const {
  if (const auto page = urls.find(name)) return PageId(*page);
  for (const PageId root : roots.all()) {
    const std::optional<Url> base = name.starts_with('/') ? parse_url(urls[root]) : std::nullopt;
    const std::optional<Url> url = parse_url(name, base ? &*base : nullptr);
    if (!url) continue;
    // Only a rendered crawl has pages for routes. In any other, a route is a place in its page.
    const std::string whole =
        url->page().append(inspection.was_rendered ? route_of(url->fragment) : "");
    if (const auto page = urls.find(whole)) return PageId(*page);
    if (const auto alias = aliases.urls.find(whole)) return aliases.pages[*alias];
  }
  return std::nullopt;
}

std::string_view Graph::short_name(PageId page) const {
  const std::string_view url = urls[page];
  return !imported && origin_of(url) == origin_of(urls[roots[0]]) ? path_and_query_of(url) : url;
}

}  // namespace sitepath
