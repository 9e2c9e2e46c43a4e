// Finds, for a row, the click paths that make it an answer: one for each path condition outside
// any `not`, joined where one ends and the next begins.
//
// Each path is a shortest one between its ends. Variables that are not selected are chosen to make
// the total least, among the first 1,000 ways to choose them. The search is that of the naive
// plan, so the paths do not depend on the plan.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "optimizer/execution/solver.h"
#include "query/click_path.h"

namespace sitepath {

class WitnessFinder {
 public:
  // The query must have a row.
  WitnessFinder(const Plan& plan, const Graph& graph, Meter& meter);

  // `ids` holds a page or a text for each of `variables`.
  std::vector<ClickPath> paths_for(std::span<const VariableId> variables,
                                   std::span<const uint32_t> ids);

 private:
  // The last search for one condition, which the next row can often use again.
  struct Tree {
    End grown_from;
    Traversal traversal;
    PageList start;
    std::vector<TextId> texts;
  };

  ClickPath shortest(size_t position, const Bindings& witness);
  void try_witnesses(Bindings solution, size_t variable);

  Plan plan_;
  Solver solver_;
  Bindings entered_;
  VariableSet named_;
  std::deque<Tree> trees_;  // Like the top block's paths.

  size_t tries_left_ = 0;
  size_t best_length_ = 0;
  std::vector<ClickPath> best_;
};

}  // namespace sitepath
