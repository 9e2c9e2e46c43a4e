#include "optimizer/candidates.h"
#include "query/automaton_ops.h"

namespace sitepath {

Candidates naive_candidates(const SizedQuery& query) {
  Candidates candidates;
  for (const size_t path : query.used)
    candidates.add(path, {Technique::kNaive, "traverse the graph", query.paths[path].naive.cost,
                          query.resolved.paths[path].automaton});
  return candidates;
}

Candidates backward_candidates(const SizedQuery& query) {
  // A second search goes forwards again, to learn which targets the anchor reaches. It keeps to the
  // ground that the first has covered, and is taken to cost half as much.
  constexpr double kThereAndBack = 1.5;

  Candidates candidates;
  for (const size_t path : query.used) {
    const PathCondition& condition = query.resolved.paths[path];
    const CostModel& costs = query.costs_of(path);
    const PageList* hits = query.paths[path].target_hits;
    const double targets = query.paths[path].target_pages;
    const bool target_is_known = hits != nullptr || targets < costs.pages();
    if (!condition.is_anchored() || !condition.text_variables.empty() || !target_is_known) continue;
    const CostModel::Start start =
        hits != nullptr ? costs.at(*hits, true, false) : costs.anywhere(targets);
    Cost cost = costs.traversal(reverse(condition.automaton), start).cost;
    cost.steps *= kThereAndBack;
    candidates.add(
        path, {Technique::kBackward,
               hits != nullptr ? "start from the word index's pages and check the path backwards"
                               : "start from the target's pages and check the path backwards",
               cost, condition.automaton});
  }
  return candidates;
}

}  // namespace sitepath
