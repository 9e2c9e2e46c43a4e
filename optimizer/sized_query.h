// A query with estimates of how many pages lie at the ends of each path, and of what walking it
// costs. Every source of candidates starts from this.
#pragma once

#include <span>
#include <vector>

#include "optimizer/cost.h"

namespace sitepath {

struct SizedPath {
  // The condition's own. The planner may narrow its checks, which leaves its answer as it is.
  Automaton automaton;
  bool is_narrowed = false;
  CostModel::Start start{};  // What its source is expected to hold.
  // The pages that the other conditions are expected to leave for its target.
  double target_pages = 0;
  const PageList* target_hits = nullptr;  // Those that the word index leaves, if it was asked.
  CostModel::Estimate naive;              // Of all the traversals that the solver will make.
};

struct SizedQuery {
  const Graph& graph;
  const ResolvedQuery& resolved;
  std::span<const PageList> word_hits;  // Like resolved.words.
  CostModel link_costs;
  CostModel tree_costs;
  std::vector<size_t> used;      // The paths that are in some block.
  std::vector<SizedPath> paths;  // Like resolved.paths.

  const CostModel& costs_of(size_t path) const {
    return resolved.paths[path].is_on_tree ? tree_costs : link_costs;
  }

  // For another automaton in place of the path's own, run as often as that would be.
  Cost cost_of_carrying(size_t path, const Automaton& automaton,
                        std::span<const Adjacency> views = {}) const;
};

// Reads only stored statistics and the degrees of a few pages. The arguments must outlive the
// result.
SizedQuery size_query(const Graph& graph, const ResolvedQuery& query,
                      std::span<const PageList> word_hits);

}  // namespace sitepath
