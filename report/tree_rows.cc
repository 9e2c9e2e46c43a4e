#include "report/tree_rows.h"

#include "base/bounds.h"
#include "base/error.h"

namespace sitepath {

PageId find_in_tree(const Graph& graph, std::string_view url) {
  graph.alphabet.require_tree();
  std::optional<PageId> found = graph.find_page(url);
  if (!found) found = graph.find_page(std::string(url) + "/");
  if (!found) throw InputError("the crawl has no page {}", url);
  const PageId page = graph.stand_in_for(*found);
  if (!graph.tree.has(page))
    throw InputError("{} is not in the tree, which holds only the site's real pages", url);
  return page;
}

std::vector<TreeRow> tree_rows(const Tree& tree, std::optional<PageId> top, size_t depth) {
  const std::span<const PageId> pages = top ? tree.pages_under(*top) : tree.order.all();
  std::vector<TreeRow> rows;
  std::vector<size_t> ends;  // Of the branches that the next page may lie in.
  for (size_t at = 0; at < pages.size(); note_work()) {
    while (!ends.empty() && ends.back() == at) ends.pop_back();
    const size_t end = at + tree.branches[pages[at]].size;
    rows.push_back({pages[at], ends.size(), ends.empty() || ends.back() == end});
    at = ends.size() == depth ? end : at + 1;
    ends.push_back(end);
  }
  return rows;
}

Table tree_table(const Graph& graph, const std::vector<TreeRow>& rows) {
  const Tree& tree = graph.tree;
  Table table({"url", "parent", "level", "name", "evidence", "pages"});
  for (const TreeRow& row : rows) {
    table.add(graph.urls[row.page], graph.parent_url(row.page),
              tree.branches[row.page].known_level(), tree.names[row.page],
              tree.known_evidence(row.page), tree.branches[row.page].size);
  }
  return table;
}

void keep_hits_under(const Graph& graph, std::string_view url, std::vector<SearchHit>& hits) {
  if (url.empty()) return;
  const PageId top = find_in_tree(graph, url);
  std::erase_if(hits, [&](const SearchHit& hit) {
    return !graph.tree.is_under(graph.stand_in_for(hit.page), top);
  });
}

}  // namespace sitepath
