#include "optimizer/extents/state_rewrite.h"

#include <algorithm>
#include <array>
#include <bit>

#include "base/error.h"
#include "optimizer/cost.h"
#include "optimizer/extents/min_cut.h"
#include "query/automaton_ops.h"
#include "query/inclusion.h"

namespace sitepath {
namespace {

constexpr size_t kMostCandidatesToEnumerate = 20;

// Links come first, as in the paper. Pages only break ties.
int64_t weight_of(const Cost& cost) {
  return 1 + static_cast<int64_t>(1000 * cost.links + cost.steps / 16);
}

StateSet reached_by_plain_steps(Automaton automaton) {
  for (Automaton::State& state : automaton.states)
    std::erase_if(state.transitions, [](const Transition& step) { return !step.mode.is_plain(); });
  return reachable(automaton, StateSet::of(automaton.initial));
}

}  // namespace

StateRewriter::StateRewriter(const Schema& schema, const Automaton& path,
                             const Product::Pruned& pruned)
    : schema_(schema),
      path_(path),
      pruned_(pruned),
      surely_reached_(path.is_plain() ? StateSet::first(pruned.automaton.size())
                                      : reached_by_plain_steps(pruned.automaton)) {}

bool StateRewriter::is_exact(Entry entry) const {
  return schema_state(entry) != unknown_state(schema_) && schema_.exact[schema_state(entry)] != 0 &&
         surely_reached_.contains(entry.state);
}

template <class Proof>
std::vector<Entry> StateRewriter::candidates_by(const Proof& proves) const {
  std::vector<Entry> found;
  for (const StateId state : pruned_.automaton.ids()) {
    for (const Entry entry : {Entry{state, false}, Entry{state, true}}) {
      const bool exists =
          !entry.stops || (pruned_.automaton[state].accepting && follows_links({state, false}));
      if (exists && schema_state(entry) != unknown_state(schema_) &&
          (is_exact(entry) || proves(entry)))
        found.push_back(entry);
    }
  }
  return found;
}

uint64_t StateRewriter::steps_to_find() const {
  return schema_.edges.link_count() + 4 * pruned_.automaton.size();
}

Automaton StateRewriter::found_from(const Solution& entries, Budget& budget) const {
  budget.spend(steps_to_find());
  if (!schema_automaton_) schema_automaton_ = automaton_of(schema_);
  Automaton both = concatenate(*schema_automaton_, pruned_.automaton);
  for (const Entry entry : entries) {
    const Automaton::State entered = both.states[schema_.size() + entry.state];
    Automaton::State& state = both.states[schema_state(entry)];
    state.accepting = state.accepting || entered.accepting;
    if (!entry.stops)
      state.transitions.insert(state.transitions.end(), entered.transitions.begin(),
                               entered.transitions.end());
  }
  return trim(both);
}

Cost StateRewriter::cost(const Solution& solution) const {
  Cost total;
  StateSet resumed;
  for (const Entry entry : solution) {
    if (follows_links(entry)) {
      resumed.insert(entry.state);
    } else {
      total.steps +=
          kStepsPerPage * static_cast<double>(schema_.extents.length(schema_state(entry)));
    }
  }
  const Cost traversal = pruned_.cost_of(reachable(pruned_.automaton, resumed));
  return {traversal.links, total.steps + traversal.steps};
}

std::vector<Entry> StateRewriter::candidates(Budget& budget) const {
  return candidates_by(
      [&](Entry entry) { return is_included(found_from({entry}, budget), path_, budget); });
}

std::vector<Solution> StateRewriter::all_solutions(Budget& budget) const {
  const std::vector<Entry> usable = candidates(budget);
  if (usable.size() > kMostCandidatesToEnumerate)
    throw BudgetSpent("{} candidates have too many subsets", usable.size());
  budget.spend(uint64_t{1} << usable.size());
  std::vector<uint32_t> minimal;
  std::vector<Solution> solutions;
  // In this order a set comes after all its subsets.
  for (uint32_t subset = 1; subset < uint32_t{1} << usable.size(); ++subset) {
    if (std::ranges::any_of(minimal, [&](uint32_t smaller) { return (smaller & ~subset) == 0; }))
      continue;
    Solution entries;
    for (uint32_t rest = subset; rest != 0; rest &= rest - 1)
      entries.push_back(usable[std::countr_zero(rest)]);
    // Against S ⊓ A and not A, as Proposition 4.5 requires: the graph has no other paths.
    if (!is_included(pruned_.automaton, found_from(entries, budget), budget)) continue;
    minimal.push_back(subset);
    solutions.push_back(std::move(entries));
  }
  std::ranges::stable_sort(solutions, {},
                           [&](const Solution& solution) { return weight_of(cost(solution)); });
  return solutions;
}

std::optional<Solution> StateRewriter::cheapest_cut(Budget& budget) const {
  // The states in which the path's automaton can be when the schema is in each of its own.
  ClassSet letters = ClassSet::of(schema_.via.all());
  for (const Automaton::State& state : path_.states) {
    for (const Transition& step : state.transitions) letters |= step.classes;
  }
  const Automaton whole = complete(path_, letters);
  budget.spend(schema_.edges.link_count() * whole.size() / 8);
  Meter meter;
  Traversal beside(whole, {.links = &schema_.edges, .meter = &meter});
  beside.run(std::array{kRootState});
  std::vector<StateSet> possible(schema_.size());
  for (const Position position : beside.reached()) possible[position.page].insert(position.state);

  const std::vector<StateSet> including = simulating_states(pruned_.automaton, whole, budget);
  const StateSet accepting = accepting_states(whole);
  return cut_among(candidates_by([&](Entry entry) {
                     return possible[schema_state(entry)].within(
                         entry.stops ? accepting : including[entry.state]);
                   }),
                   budget);
}

std::optional<Solution> StateRewriter::approximate_cut(Budget& budget) const {
  // Each proof copies the schema, so none is begun unless the budget can pay for them all.
  uint64_t proofs = 0;
  candidates_by([&](Entry) {
    ++proofs;
    return false;
  });
  budget.require_room_for(proofs * steps_to_find());
  return cut_among(candidates_by([&](Entry entry) {
                     return is_simulated(found_from({entry}, budget), path_, budget);
                   }),
                   budget);
}

// State p is the edge from node 2p to node 2p + 1, and its stopping entry an edge on to the sink.
std::optional<Solution> StateRewriter::cut_among(const std::vector<Entry>& candidates,
                                                 Budget& budget) const {
  const Automaton& automaton = pruned_.automaton;
  const size_t source = 2 * automaton.size();
  const size_t sink = source + 1;
  std::vector<FlowEdge> edges;
  for (const StateId state : automaton.ids()) {
    edges.push_back({2 * state, 2 * state + 1});
    edges.push_back({2 * state + 1, sink, automaton[state].accepting ? FlowEdge::kUncuttable : 0});
  }
  size_t transitions = 0;
  for (const StateId state : automaton.ids()) {
    for (const Transition& step : automaton[state].transitions)
      edges.push_back({2 * state + 1, 2 * step.to});
    transitions += automaton[state].transitions.size();
  }
  for (const StateId state : automaton.initial) edges.push_back({source, 2 * state});
  for (const Entry entry : candidates) {
    budget.spend(follows_links(entry) ? 1 + transitions / 32 : 1);
    edges[2 * entry.state + (entry.stops ? 1 : 0)].cost = weight_of(cost({entry}));
  }
  const std::optional<std::vector<size_t>> cut = minimum_cut(sink + 1, edges, source, sink, budget);
  if (!cut) return std::nullopt;
  Solution solution;
  for (const size_t edge : *cut) {
    if (edges[edge].cost > 0) solution.push_back({StateId(edge / 2), edge % 2 == 1});
  }
  return solution;
}

}  // namespace sitepath
