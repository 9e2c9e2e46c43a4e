#include "report/subgraph.h"

#include "base/error.h"
#include "base/sorted.h"

namespace sitepath {

Subgraph::Subgraph(const Site& site, const std::optional<std::string>& query,
                   const QueryOptions& options)
    : graph_(site.graph), labels_(site.graph.alphabet.class_count()) {
  const Alphabet& alphabet = graph_.alphabet;
  for (size_t i = 0; i < alphabet.names.size(); ++i) {
    if (!alphabet.is_named(i)) continue;
    for (const ClassId member : alphabet.members[i])
      labels_[member].emplace_back(alphabet.names[i]);
  }
  if (!query) {
    pages_ = graph_.all_pages();
    return;
  }
  const Answer answer = run_query(site, *query, options);
  const std::vector<size_t> columns = answer.page_columns();
  if (columns.empty()) throw InputError("the query selects no pages; select a variable, such as p");
  for (const size_t column : columns)
    pages_.insert(pages_.end(), answer.pages[column].begin(), answer.pages[column].end());
  sort_unique(pages_);
}

}  // namespace sitepath
