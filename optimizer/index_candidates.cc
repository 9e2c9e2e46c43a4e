// Offers a lookup in each index that answers a path, or the start of one.
#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/sorted.h"
#include "indexer/index_lookup.h"
#include "optimizer/indexes/prefix_replacement.h"
#include "optimizer/planning.h"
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

Cost cost_of(const Replacement& replacement, const Index& index, const Planning& planning,
             size_t path) {
  const CostModel& costs = planning.costs;
  const CostModel::Estimate& naive = planning.naive[path];
  Cost cost = costs.traversal(replacement.rest, costs.anywhere(naive.answers)).cost;
  for (const Replacement::Lookup& lookup : replacement.lookups) {
    const IndexLevel& level = index.levels[lookup.level];
    const auto size = static_cast<double>(level.links.link_count() + level.links.node_count());
    const double whole_search = size * static_cast<double>(lookup.automaton.size());
    if (level.is_cut) cost = {cost.links + naive.cost.links / 2, cost.steps + naive.cost.steps / 2};
    if (lookup.level == 0) {
      cost.steps +=
          std::min(whole_search, naive.cost.steps * size / (costs.links() + costs.pages()));
    } else {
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
        for (const PageId page : look_up_pages(index.levels[0], automaton, graph))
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
      pairs.push_back(look_up_pairs(index.levels[lookup.level], lookup.automaton, graph));
    return pairs;
  };
  return access;
}

void offer(Planning& planning, size_t path, const Index& index, Replacement replacement) {
  const Cost cost = cost_of(replacement, index, planning, path);
  Access access = access_for(std::move(replacement), index);
  access.cost = cost;
  planning.offer(path, std::move(access));
}

void offer_for_path(Planning& planning, const Index& index, size_t path, const Chains& chains) {
  const PathCondition& condition = planning.plan.query.paths[path];
  if (!condition.text_variables.empty() || (!condition.is_rooted() && index.levels.size() == 1))
    return;
  const Automaton& automaton = planning.automata[path];
  if (condition.is_rooted() && index.levels[0].kind == TemplatePart::Kind::kAnyPath &&
      automaton.is_plain_within(ClassSet::of(index.via.all()))) {
    return offer(planning, path, index, {{{0, automaton, false}}, empty_path()});
  }
  try {
    Budget budget(planning.budget_for(path));
    IndexMatcher matcher(index, planning.site.graph.alphabet, budget);
    for (size_t level = 0; level < index.levels.size(); ++level) {
      const std::optional<Automaton>& chain =
          condition.is_rooted() ? std::optional(empty_path()) : chains[condition.source];
      const bool applies = level == 0 ? condition.is_rooted()
                                      : index.levels[level].from_every_page ||
                                            (chain && matcher.holds_sources(level, *chain));
      Replacement replacement =
          applies ? matcher.replace_prefix(level, condition.route, automaton) : Replacement();
      if (!replacement.lookups.empty()) offer(planning, path, index, std::move(replacement));
    }
  } catch (const BudgetSpent&) {
    planning.note_budget_spent("prefix replacement", "index", index.name);
  }
}

void offer_for_block(Planning& planning, const Block& block, Chains chains) {
  const std::vector<Index>& indexes = planning.site.indexes;
  if (std::ranges::any_of(indexes, [](const Index& index) { return index.levels.size() > 1; }))
    extend_chains(planning.plan.query, block, chains);
  for (const size_t path : block.paths) {
    for (const Index& index : indexes) offer_for_path(planning, index, path, chains);
  }
  for (const Block& inner : block.negations) offer_for_block(planning, inner, chains);
}

}  // namespace

void add_index_candidates(Planning& planning) {
  offer_for_block(planning, planning.plan.query.top, Chains(planning.plan.query.variables.size()));
}

}  // namespace sitepath
