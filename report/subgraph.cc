#include "report/subgraph.h"

#include "base/error.h"
#include "base/sorted.h"

namespace sitepath {

namespace {

PageList selected_pages(const Answer& answer) {
  const std::vector<size_t> columns = answer.page_columns();
  if (columns.empty()) throw InputError("the query selects no pages; select a variable, such as p");
  PageList pages;
  for (const size_t column : columns)
    pages.insert(pages.end(), answer.pages[column].begin(), answer.pages[column].end());
  sort_unique(pages);
  return pages;
}

}  // namespace

Subgraph::Subgraph(const Site& site, const std::optional<std::string>& query,
                   const QueryOptions& options, Edges edges)
    : graph_(site.graph), edges_(edges), labels_(site.graph.alphabet.class_count()) {
  const Alphabet& alphabet = graph_.alphabet;
  for (size_t i = 0; i < alphabet.names.size(); ++i) {
    if (!alphabet.is_named(i)) continue;
    for (const ClassId member : alphabet.members[i])
      labels_[member].emplace_back(alphabet.names[i]);
  }
  if (is_tree()) alphabet.require_tree();
  pages_ = query ? selected_pages(run_query(site, *query, options)) : graph_.all_pages();
  if (is_tree()) std::erase_if(pages_, [&](PageId page) { return !graph_.tree.has(page); });
}

}  // namespace sitepath
