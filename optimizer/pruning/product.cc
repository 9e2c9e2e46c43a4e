#include "optimizer/pruning/product.h"

#include <utility>

#include "base/bounds.h"
#include "optimizer/cost.h"
#include "query/automaton_ops.h"

namespace sitepath {

NodeSet states_meeting(const Schema& schema, const NodeSet& states) {
  if (states.contains(unknown_state(schema))) return NodeSet::first(schema.size() + 1);
  NodeSet meeting = states;
  note_work(1 + states.count());
  for (const NodeId state : states.members()) {
    for (const NodeId other : schema.overlaps[state]) meeting.insert(other);
  }
  if (!states.empty()) meeting.insert(unknown_state(schema));
  return meeting;
}

Cost Product::Pruned::cost_of(const StateSet& states) const {
  Cost total;
  for (const StateId state : states.members()) {
    total.links += costs[state].links;
    total.steps += costs[state].steps;
  }
  return total;
}

Product::Product(const Schema& schema, Automaton path, Budget& budget)
    : schema_(schema),
      path_(std::move(path)),
      budget_(budget),
      via_(ClassSet::of(schema.via.all())),
      numbers_(path_.size()) {}

StateId Product::number(NodeId schema_state, StateId path_state) {
  std::vector<StateId>& numbers = numbers_[path_state];
  if (numbers.empty()) {
    budget_.spend(schema_.size() / 16);
    numbers.resize(schema_.size() + 1, StateId::none());
  }
  if (!numbers[schema_state].exists()) {
    numbers[schema_state] = automaton_.add_state(path_[path_state].accepting);
    pairs_.push_back({schema_state, path_state});
    links_.emplace_back();
  }
  return numbers[schema_state];
}

void Product::expand(StateId state) {
  const auto [from, path_state] = pairs_[state];
  const NodeId unknown = unknown_state(schema_);
  for (const Transition& step : path_[path_state].transitions) {
    const auto add = [&](ClassSet classes, NodeId to, double links) {
      if (classes.empty()) return;
      budget_.spend(4);
      automaton_.add(state, std::move(classes), number(to, step.to), step.mode);
      links_[state].push_back(links);
    };
    if (from == unknown || step.mode.backward) {
      add(step.classes, unknown, 0);
      continue;
    }
    add(step.classes - via_, unknown, 0);
    budget_.spend(1 + schema_.edges.out.length(from) / 4);
    read_.insert(from);
    // The edges of a state are sorted by target.
    ClassSet classes;
    NodeId to = unknown;
    double links = 0;
    schema_.edges.for_each_out(from, [&](LinkId edge, NodeId target, ClassId link_class) {
      if (!step.classes.contains(link_class)) return;
      if (target != to)
        add(std::exchange(classes, {}), std::exchange(to, target), std::exchange(links, 0));
      classes.insert(link_class);
      links += schema_.edge_links[edge];
    });
    add(std::move(classes), to, links);
  }
}

StateSet Product::initial_states(const NodeSet& from) {
  StateSet initial;
  for (const NodeId schema_state : from.members()) {
    for (const StateId path_state : path_.initial) initial.insert(number(schema_state, path_state));
  }
  while (expanded_ < automaton_.size()) expand(StateId(expanded_++));
  budget_.spend(automaton_.size());
  return initial;
}

StateSet Product::final_states(const NodeSet& to) const {
  StateSet finals;
  for (const StateId state : automaton_.ids()) {
    if (automaton_[state].accepting && to.contains(pairs_[state].schema_state))
      finals.insert(state);
  }
  return finals;
}

NodeSet Product::ends(const NodeSet& from) {
  const StateSet initial = initial_states(from);
  NodeSet states;
  for (const StateId state : reachable(automaton_, initial).members()) {
    if (automaton_[state].accepting) states.insert(pairs_[state].schema_state);
  }
  return states;
}

NodeSet Product::starts(const NodeSet& from, const NodeSet& to) {
  const StateSet initial = initial_states(from);
  NodeSet states;
  for (const StateId state : (initial & coreachable(automaton_, final_states(to))).members())
    states.insert(pairs_[state].schema_state);
  return states;
}

Product::Pruned Product::between(const NodeSet& from, const NodeSet& to) {
  const StateSet initial = initial_states(from);
  const StateSet finals = final_states(to);
  const StateSet alive = reachable(automaton_, initial) & coreachable(automaton_, finals);
  automaton_.initial = initial.members();
  Pruned pruned{.automaton = restrict_to(automaton_, alive)};
  for (const StateId state : alive.members()) {
    note_work();
    pruned.automaton.states[pruned.pairs.size()].accepting = finals.contains(state);
    pruned.pairs.push_back(pairs_[state]);
    Cost& cost = pruned.costs.emplace_back();
    const NodeId extent = pairs_[state].schema_state;
    if (extent == unknown_state(schema_)) continue;
    for (size_t i = 0; i < links_[state].size(); ++i)
      cost.links += alive.contains(automaton_[state].transitions[i].to) ? links_[state][i] : 0;
    const bool scans = !pruned.automaton.states[pruned.pairs.size() - 1].transitions.empty();
    cost.steps = cost.links + (scans ? schema_.outlinks[extent] : 0) +
                 kStepsPerPage * static_cast<double>(schema_.extents.length(extent));
  }
  return pruned;
}

}  // namespace sitepath
