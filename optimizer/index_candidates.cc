#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "indexer/index_lookup.h"
#include "optimizer/candidates.h"
#include "optimizer/indexes/prefix_replacement.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// The share of a level's pairs that a lookup is taken to return, and the work of sorting each.
constexpr double kShareOfPairs = 0.25;
constexpr double kStepsPerPair = 30;

// For each variable that a chain of conditions ties to the roots, the path of that chain.
using Chains = std::vector<std::optional<Automaton>>;

void extend_chains(const ResolvedQuery& query, const Block& block, Chains& chains) {
  constexpr size_t kLongestChain = 1000;
  for (bool grew = true; grew;) {
    grew = std::ranges::any_of(block.paths, [&](size_t index) {
      const PathCondition& path = query.paths[index];
      const std::optional<Automaton>& before =
          path.is_rooted() ? std::optional(empty_path()) : chains[path.source];
      if (chains[path.target] || !before || before->size() > kLongestChain) return false;
      chains[path.target] = trim(concatenate(*before, path.automaton));
      return true;
    });
  }
}

// The lookups, and then a traversal of what is left of the path from the pages that they give.
Cost cost_of(const Replacement& replacement, const Index& index, const CostModel& costs,
             const CostModel::Estimate& naive) {
  Cost cost = costs.traversal(replacement.rest, costs.anywhere(naive.answers)).cost;
  for (const Replacement::Lookup& lookup : replacement.lookups) {
    const IndexLevel& level = index.levels[lookup.level];
    const auto size = static_cast<double>(level.links.link_count() + level.links.node_count());
    // No search visits a node or an edge more than once for each state.
    const double whole_search = size * static_cast<double>(lookup.automaton.size());
    // Where nodes were cut away the search goes on in the graph, taken to be for half of the way.
    if (level.is_cut) cost = {cost.links + naive.cost.links / 2, cost.steps + naive.cost.steps / 2};
    if (lookup.level == 0) {
      // The first level is a smaller copy of the graph, so the search shrinks in proportion.
      cost.steps +=
          std::min(whole_search, naive.cost.steps * size / (costs.links() + costs.pages()));
    } else {
      // A later level is searched whole, and its pairs are sorted into a list for each page.
      cost.steps +=
          whole_search +
          kStepsPerPair * kShareOfPairs * static_cast<double>(level.extents.items.size()) +
          kStepsPerPage * costs.pages();
    }
  }
  return cost;
}

// The first level gives the pages to start from. Each later one is a step over its pairs.
Access access_for(Replacement replacement, const Index& index) {
  const bool is_whole = replacement.rest.all_transitions([](const Transition&) { return false; });
  Access access{
      .technique = Technique::kIndex,
      .description = is_whole
                         ? fmt::format("look it up in the index '{}'", index.name)
                         : fmt::format("look its start up in the index '{}', and traverse the rest",
                                       index.name),
      .automaton = empty_path()};
  std::vector<Replacement::Lookup> pair_lookups;
  for (Replacement::Lookup& lookup : replacement.lookups) {
    if (lookup.level == 0) {
      access.starts = [&index, automaton = std::move(lookup.automaton)](const Terrain& graph) {
        std::vector<Position> starts;
        for (const PageId page : look_up_pages(index, automaton, graph))
          starts.push_back({page, StateId(0)});
        return starts;
      };
      continue;
    }
    Automaton step = one_link(ClassSet::first(1), {.view = ViewId(pair_lookups.size())});
    step.states[0].accepting = lookup.may_be_empty;
    access.automaton = concatenate(access.automaton, step);
    pair_lookups.push_back(std::move(lookup));
  }
  access.automaton = concatenate(access.automaton, replacement.rest);
  access.views = [&index, pair_lookups](const Terrain& graph) {
    std::vector<Adjacency> pairs;
    pairs.reserve(pair_lookups.size());
    for (const Replacement::Lookup& lookup : pair_lookups)
      pairs.push_back(look_up_pairs(index, lookup.level, lookup.automaton, graph));
    return pairs;
  };
  return access;
}

void collect_chains(const ResolvedQuery& query, const Block& block, Chains by_variable,
                    Chains& by_path) {
  extend_chains(query, block, by_variable);
  for (const size_t path : block.paths) by_path[path] = by_variable[query.paths[path].source];
  for (const Block& inner : block.inner) collect_chains(query, inner, by_variable, by_path);
}

}  // namespace

std::vector<std::optional<Automaton>> chains_to_sources(const ResolvedQuery& query,
                                                        std::span<const Index> indexes) {
  Chains by_path(query.paths.size());
  if (std::ranges::any_of(indexes, [](const Index& index) { return index.levels.size() > 1; }))
    collect_chains(query, query.top, Chains(query.variables.size()), by_path);
  for (size_t path = 0; path < query.paths.size(); ++path) {
    if (query.paths[path].is_rooted()) by_path[path] = empty_path();
  }
  return by_path;
}

Candidates index_candidates(const SizedQuery& query, size_t path,
                            const std::optional<Automaton>& chain, const Index& index,
                            uint64_t budget) {
  const PathCondition& condition = query.resolved.paths[path];
  if (!condition.text_variables.empty() || (!condition.is_rooted() && index.levels.size() == 1))
    return {};
  Candidates candidates;
  const auto add = [&](Replacement replacement) {
    const Cost cost = cost_of(replacement, index, query.costs_of(path), query.paths[path].naive);
    Access access = access_for(std::move(replacement), index);
    access.cost = cost;
    candidates.add(path, std::move(access));
  };
  const Automaton& automaton = query.paths[path].automaton;
  if (condition.is_rooted() && index.levels[0].kind == TemplatePart::Kind::kAnyPath &&
      automaton.is_plain_within(ClassSet::of(index.via.all()))) {
    add({{{0, automaton, false}}, empty_path()});
    return candidates;
  }
  try {
    Budget steps(budget);
    IndexMatcher matcher(index, query.graph.alphabet, steps);
    for (size_t level = 0; level < index.levels.size(); ++level) {
      const bool applies = level == 0 ? condition.is_rooted()
                                      : index.levels[level].from_every_page ||
                                            (chain && matcher.holds_sources(level, *chain));
      if (!applies) continue;
      Replacement replacement = matcher.replace_prefix(level, condition.route, automaton);
      if (!replacement.lookups.empty()) add(std::move(replacement));
    }
  } catch (const BudgetSpent&) {
    candidates.note_budget_spent("prefix replacement", "index", index.name);
  }
  return candidates;
}

}  // namespace sitepath
