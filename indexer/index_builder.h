// Builds an index level by level. For each level it unfolds the graph of pairs, from each page
// that the levels before can reach, and takes the quotient by an equivalence.
#pragma once

#include <string>

#include "graph/graph.h"
#include "indexer/index.h"

namespace sitepath {

constexpr size_t kDefaultIndexBudget = 10'000'000;

struct IndexRequest {
  std::string name;
  std::string template_text;
  std::string via_text;
  bool by_simulation = false;
  // Nodes, edges and extent entries together. A larger index is cut down to fit.
  size_t budget = kDefaultIndexBudget;
  // Refuse a 1-index, by bisimulation, that has nearly as many nodes as the graph has pages.
  bool only_if_smaller = false;
};

// The alphabet must know the comparisons in the template and in `via_text`. Throws BudgetSpent,
// after a sample and before the real work, for an index that is too large even to be cut down.
Index build_index(const IndexRequest& request, const Graph& graph);

}  // namespace sitepath
