#include "graph/graph.h"

#include "graph/url.h"

namespace sitepath {

PageList Graph::all_pages() const {
  PageList pages(page_count());
  for (const PageId page : Ids<PageId>(pages.size())) pages[page] = page;
  return pages;
}

std::optional<PageId> Graph::find_page(std::string_view name) const {
  if (const auto page = urls.find(name)) return PageId(*page);
  for (const PageId root : roots.all()) {
    const std::optional<Url> base = name.starts_with('/') ? parse_url(urls[root]) : std::nullopt;
    const std::optional<Url> url = parse_url(name, base ? &*base : nullptr);
    if (!url) continue;
    if (const auto page = urls.find(url->page())) return PageId(*page);
    if (const auto alias = aliases.urls.find(url->page())) return aliases.pages[*alias];
  }
  return std::nullopt;
}

std::string_view Graph::short_name(PageId page) const {
  const std::string_view url = urls[page];
  return !imported && origin_of(url) == origin_of(urls[roots[0]]) ? path_and_query_of(url) : url;
}

}  // namespace sitepath
