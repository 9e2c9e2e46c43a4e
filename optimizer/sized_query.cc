#include "optimizer/sized_query.h"

#include <algorithm>
#include <cassert>

namespace sitepath {
namespace {

// The share of pages that a condition on a field is taken to let through. A URL or a title names
// about one page. There are no statistics for the other fields, so the rest is a guess.
double selectivity(const FieldComparison& comparison, double pages) {
  const bool names_one = comparison.op == Operator::kEqual &&
                         (comparison.field->name == "url" || comparison.field->name == "title");
  return names_one ? 1 / pages : 0.25;
}

// Whether the solver needs to know which source goes with which target. It then makes a search for
// each page at one end, where otherwise one search from all of them would do.
bool makes_pairs(const ResolvedQuery& query, const PathCondition& path) {
  const bool target_is_needed =
      query.variables[path.target].selected || query.uses(path.target, query.top) > 1;
  return !path.is_anchored() && (path.source == path.target ||
                                 (query.variables[path.source].selected && target_is_needed));
}

// `sizes` holds, by variable, the pages that the enclosing blocks are expected to leave.
void size_block(SizedQuery& sized, const Block& block, std::vector<double> sizes) {
  const ResolvedQuery& query = sized.resolved;

  std::vector<const PageList*> hits(sizes.size());
  for (const size_t index : block.words) {
    const VariableId variable = query.words[index].variable;
    hits[variable] = &sized.word_hits[index];
    sizes[variable] = std::min(sizes[variable], static_cast<double>(hits[variable]->size()));
  }
  for (const auto& [variable, comparison] : block.fields)
    sizes[variable] *= selectivity(comparison, sized.link_costs.pages());

  // The solver also takes the anchored paths first, and their answers narrow the other paths' ends.
  std::vector<size_t> anchored_first = block.paths;
  std::ranges::stable_partition(anchored_first,
                                [&](size_t index) { return query.paths[index].is_anchored(); });
  for (const size_t index : anchored_first) {
    const PathCondition& condition = query.paths[index];
    const CostModel& costs = sized.costs_of(index);
    SizedPath& path = sized.paths[index];
    path.start = condition.is_anchored() ? costs.at(condition.anchor, false, true)
                                         : costs.anywhere(sizes[condition.source]);
    path.target_pages = sizes[condition.target];
    path.target_hits = hits[condition.target];
    path.naive = costs.traversal(condition.automaton, path.start);
    if (makes_pairs(query, condition)) {
      const double searches = std::min(sizes[condition.source], sizes[condition.target]);
      const double steps_each = costs.traversal(condition.automaton, costs.anywhere(1)).cost.steps;
      path.naive.cost.steps = std::max(path.naive.cost.steps, searches * steps_each);
    }
    sizes[condition.target] = std::min(sizes[condition.target], path.naive.answers);
  }
  for (const Block& inner : block.inner) size_block(sized, inner, sizes);
}

}  // namespace

Cost SizedQuery::cost_of_carrying(size_t path, const Automaton& automaton,
                                  std::span<const Adjacency> views) const {
  const SizedPath& sized = paths[path];
  const CostModel& costs = costs_of(path);
  const double runs =
      sized.naive.cost.steps /
      std::max(1.0, costs.traversal(resolved.paths[path].automaton, sized.start).cost.steps);
  const Cost once = costs.traversal(automaton, sized.start, views).cost;
  // Links are counted once however often they are followed, but steps are not.
  return {once.links, runs * once.steps};
}

SizedQuery size_query(const Graph& graph, const ResolvedQuery& query,
                      std::span<const PageList> word_hits) {
  assert(word_hits.size() == query.words.size());
  SizedQuery sized{graph,
                   query,
                   word_hits,
                   CostModel(graph, graph.links),
                   CostModel(graph, graph.tree.edges),
                   used_paths(query.top),
                   {}};
  for (const PathCondition& path : query.paths)
    sized.paths.push_back({.automaton = path.automaton});
  size_block(sized, query.top, std::vector(query.variables.size(), sized.link_costs.pages()));
  return sized;
}

}  // namespace sitepath
