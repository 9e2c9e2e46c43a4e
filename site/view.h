// A view stores the pairs of pages that a path joins, so that a query can take a pair in one step
// (Calvanese and others, §1).
#pragma once

#include <string>

#include "graph/graph.h"

namespace sitepath {

constexpr size_t kDefaultViewBudget = 10'000'000;

struct View {
  std::string name;
  std::string path_text;
  Adjacency pairs;  // Every pair is a link of class 0.

  static void columns(auto& self, auto& member) {
    member("name", self.name);
    member("path_text", self.path_text);
    member("pairs", self.pairs);
  }
};

// The alphabet must know the comparisons in the path. Throws BudgetSpent for more than
// `most_pairs`, from a sample if that is enough to tell.
View build_view(const std::string& name, const std::string& path_text, const Graph& graph,
                size_t most_pairs);

}  // namespace sitepath
