#include "query/automaton_ops.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/bounds.h"
#include "base/error.h"
#include "base/sorted.h"

namespace sitepath {
namespace {

template <class Neighbours>
StateSet closure(StateSet found, const Neighbours& for_each_neighbour) {
  for (std::vector<StateId> open = found.members(); !open.empty();) {
    const StateId state = open.back();
    open.pop_back();
    for_each_neighbour(state, [&](StateId next) {
      note_work();
      if (found.insert(next)) open.push_back(next);
    });
  }
  return found;
}

// The transitions of a state between blocks, in a canonical order, with parallel ones merged.
std::vector<Transition> signature(const Automaton::State& state,
                                  const std::vector<StateId>& blocks) {
  note_work(1 + state.transitions.size());
  std::map<std::pair<StateId, Mode>, ClassSet> merged;
  for (const Transition& transition : state.transitions)
    merged[{blocks[transition.to], transition.mode}] |= transition.classes;
  std::vector<Transition> transitions;
  transitions.reserve(merged.size());
  for (auto& [key, classes] : merged)
    transitions.push_back({std::move(classes), key.first, key.second});
  return transitions;
}

void split_moves(std::vector<Move>& moves, const Transition& transition) {
  note_work(1 + moves.size());
  ClassSet rest = transition.classes;
  for (size_t i = 0, count = moves.size(); i < count; ++i) {
    if (moves[i].mode != transition.mode || !moves[i].classes.meets(rest)) continue;
    const ClassSet outside = moves[i].classes - rest;
    if (!outside.empty()) moves.push_back({transition.mode, outside, moves[i].to});
    moves[i].classes -= outside;
    moves[i].to.insert(transition.to);
    rest -= moves[i].classes;
  }
  if (!rest.empty())
    moves.push_back({transition.mode, rest, StateSet::of(std::array{transition.to})});
}

}  // namespace

Automaton empty_path() {
  Automaton automaton;
  automaton.initial = {automaton.add_state(true)};
  return automaton;
}

Automaton one_link(const ClassSet& classes, const Mode& mode) {
  Automaton automaton;
  automaton.initial = {automaton.add_state()};
  automaton.add(StateId(0), classes, automaton.add_state(true), mode);
  return automaton;
}

Automaton any_run(const ClassSet& classes) {
  Automaton automaton = empty_path();
  automaton.add(StateId(0), classes, StateId(0));
  return automaton;
}

Automaton reverse(const Automaton& automaton) {
  Automaton reversed{.states = std::vector<Automaton::State>(automaton.size()),
                     .initial = accepting_states(automaton).members()};
  for (const StateId state : automaton.initial) reversed.states[state].accepting = true;
  for (const StateId state : automaton.ids()) {
    for (Transition transition : automaton[state].transitions) {
      transition.mode.backward = !transition.mode.backward;
      reversed.add(transition.to, std::move(transition.classes), state, std::move(transition.mode));
    }
  }
  return reversed;
}

Automaton concatenate(const Automaton& first, const Automaton& second) {
  Automaton both = first;
  for (Automaton::State state : second.states) {
    for (Transition& transition : state.transitions)
      transition.to = StateId(transition.to + first.size());
    both.states.push_back(std::move(state));
  }
  for (const StateId end : accepting_states(first).members()) {
    Automaton::State& joint = both.states[end];
    joint.accepting = false;
    for (const StateId start : second.initial) {
      const Automaton::State& next = both.states[start + first.size()];
      note_work(1 + next.transitions.size());
      joint.accepting = joint.accepting || next.accepting;
      joint.transitions.insert(joint.transitions.end(), next.transitions.begin(),
                               next.transitions.end());
    }
  }
  return both;
}

Automaton once_or_more(const Automaton& automaton, Budget& budget) {
  Automaton repeating = automaton;
  for (const StateId end : accepting_states(automaton).members()) {
    std::vector<Transition>& own = repeating.states[end].transitions;
    for (const StateId start : automaton.initial) {
      const std::vector<Transition>& again = automaton[start].transitions;
      budget.spend(1 + again.size());
      own.insert(own.end(), again.begin(), again.end());
    }
  }
  return repeating;
}

bool accepts_empty_path(const Automaton& automaton) {
  return std::ranges::any_of(automaton.initial,
                             [&](StateId state) { return automaton[state].accepting; });
}

// States that nothing enters are taken away, one by one. Those on a cycle never are.
bool has_cycle(const Automaton& automaton) {
  std::vector<size_t> entering(automaton.size());
  for (const Automaton::State& state : automaton.states) {
    for (const Transition& transition : state.transitions) ++entering[transition.to];
  }
  std::vector<StateId> taken;
  for (const StateId state : automaton.ids()) {
    if (entering[state] == 0) taken.push_back(state);
  }
  for (size_t next = 0; next < taken.size(); ++next) {
    for (const Transition& transition : automaton[taken[next]].transitions) {
      if (--entering[transition.to] == 0) taken.push_back(transition.to);
    }
  }
  return taken.size() < automaton.size();
}

StateSet accepting_states(const Automaton& automaton) {
  StateSet accepting;
  for (const StateId state : automaton.ids()) {
    if (automaton[state].accepting) accepting.insert(state);
  }
  return accepting;
}

StateSet reachable(const Automaton& automaton, const StateSet& from) {
  return closure(from, [&](StateId state, const auto& visit) {
    for (const Transition& transition : automaton[state].transitions) visit(transition.to);
  });
}

StateSet coreachable(const Automaton& automaton, const StateSet& to) {
  std::vector<std::vector<StateId>> sources(automaton.size());
  for (const StateId state : automaton.ids()) {
    for (const Transition& transition : automaton[state].transitions)
      sources[transition.to].push_back(state);
  }
  return closure(to, [&](StateId state, const auto& visit) {
    for (const StateId source : sources[state]) visit(source);
  });
}

Automaton restrict_to(const Automaton& automaton, const StateSet& kept) {
  Automaton part;
  std::vector<StateId> numbers(automaton.size(), StateId::none());
  for (const StateId state : kept.members())
    numbers[state] = part.add_state(automaton[state].accepting);
  for (const StateId state : kept.members()) {
    for (const Transition& transition : automaton[state].transitions) {
      if (kept.contains(transition.to))
        part.add(numbers[state], transition.classes, numbers[transition.to], transition.mode);
    }
  }
  for (const StateId state : automaton.initial) {
    if (kept.contains(state)) part.initial.push_back(numbers[state]);
  }
  return part;
}

Automaton trim(const Automaton& automaton) {
  return restrict_to(automaton, reachable(automaton, StateSet::of(automaton.initial)) &
                                    coreachable(automaton, accepting_states(automaton)));
}

Automaton reduce(const Automaton& automaton, Budget& budget) {
  const Automaton useful = trim(automaton);
  std::vector<StateId> blocks(useful.size(), StateId(0));
  for (size_t count = 1;;) {
    std::map<std::pair<bool, std::vector<Transition>>, StateId> numbers;
    std::vector<StateId> refined;
    for (const Automaton::State& state : useful.states) {
      budget.spend(1 + state.transitions.size());
      refined.push_back(
          numbers.try_emplace({state.accepting, signature(state, blocks)}, numbers.size())
              .first->second);
    }
    blocks = std::move(refined);
    if (std::exchange(count, numbers.size()) != numbers.size()) continue;

    Automaton merged{.states = std::vector<Automaton::State>(count)};
    for (const StateId state : useful.ids())
      merged.states[blocks[state]] = {useful[state].accepting, signature(useful[state], blocks)};
    for (const StateId state : useful.initial) merged.initial.push_back(blocks[state]);
    sort_unique(merged.initial);
    return merged;
  }
}

Automaton reduce_if_cheap(const Automaton& automaton) {
  try {
    Budget budget(10'000);
    return reduce(automaton, budget);
  } catch (const BudgetSpent&) {
    return trim(automaton);
  }
}

std::vector<Move> moves_from(const Automaton& automaton, const StateSet& states, Budget& budget) {
  std::vector<Move> moves;
  for (const StateId state : states.members()) {
    for (const Transition& transition : automaton[state].transitions) {
      budget.spend(1 + moves.size() / 8);
      split_moves(moves, transition);
    }
  }
  return moves;
}

Automaton determinize(const Automaton& automaton, Budget& budget) {
  const StateSet accepting = accepting_states(automaton);
  Automaton deterministic;
  std::map<StateSet, StateId> numbers;
  std::vector<const StateSet*> subsets;
  const auto number = [&](const StateSet& subset) {
    budget.spend(1 + automaton.size() / 256);
    const auto [entry, is_new] = numbers.try_emplace(subset, deterministic.size());
    if (is_new) {
      deterministic.add_state(subset.meets(accepting));
      subsets.push_back(&entry->first);
    }
    return entry->second;
  };
  deterministic.initial = {number(StateSet::of(automaton.initial))};
  for (size_t state = 0; state < subsets.size(); ++state) {
    for (Move& move : moves_from(automaton, *subsets[state], budget)) {
      deterministic.add(StateId(state), std::move(move.classes), number(move.to),
                        std::move(move.mode));
    }
  }
  return deterministic;
}

Automaton minimize(const Automaton& automaton, Budget& budget) {
  return reduce(determinize(automaton, budget), budget);
}

Automaton complete(Automaton deterministic, const ClassSet& letters) {
  const StateId sink = deterministic.add_state();
  if (deterministic.initial.empty()) deterministic.initial = {sink};
  for (const StateId state : deterministic.ids()) {
    ClassSet missing = letters;
    for (const Transition& transition : deterministic[state].transitions) {
      if (transition.mode.is_plain()) missing -= transition.classes;
    }
    deterministic.add(state, std::move(missing), sink);
  }
  return deterministic;
}

Automaton complement(const Automaton& automaton, const ClassSet& letters, Budget& budget) {
  Automaton opposite = complete(determinize(automaton, budget), letters);
  for (Automaton::State& state : opposite.states) state.accepting = !state.accepting;
  return opposite;
}

Automaton intersect(const Automaton& automaton, const Automaton& filter, Budget& budget) {
  Automaton both;
  std::map<std::pair<StateId, StateId>, StateId> numbers;
  std::vector<std::pair<StateId, StateId>> pairs;
  const auto number = [&](StateId own, StateId other) {
    const auto [entry, is_new] = numbers.try_emplace({own, other}, both.size());
    if (is_new) both.add_state(automaton[own].accepting && filter[other].accepting);
    if (is_new) pairs.emplace_back(own, other);
    return entry->second;
  };
  for (const StateId own : automaton.initial) {
    for (const StateId other : filter.initial) both.initial.push_back(number(own, other));
  }
  for (size_t next = 0; next < pairs.size(); ++next) {
    const auto [own, other] = pairs[next];
    for (const Transition& step : automaton[own].transitions) {
      budget.spend(filter[other].transitions.size());
      for (const Transition& allowed : filter[other].transitions) {
        if (step.classes.meets(allowed.classes))
          both.add(StateId(next), step.classes & allowed.classes, number(step.to, allowed.to),
                   step.mode);
      }
    }
  }
  return trim(both);
}

}  // namespace sitepath
