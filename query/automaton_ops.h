// The textbook operations on automata. Those that can take exponential time take a Budget.
#pragma once

#include <vector>

#include "base/budget.h"
#include "query/automaton.h"

namespace sitepath {

// Accepts only the empty path.
Automaton empty_path();

// One link of `classes`, and any run of them.
Automaton one_link(const ClassSet& classes, const Mode& mode = {});
Automaton any_run(const ClassSet& classes);

// Walks the same paths from the other end. States keep their numbers.
Automaton reverse(const Automaton& automaton);

// The states of `first` keep their numbers, and those of `second` follow.
Automaton concatenate(const Automaton& first, const Automaton& second);

// The path, repeated one or more times.
Automaton once_or_more(const Automaton& automaton, Budget& budget);

bool accepts_empty_path(const Automaton& automaton);
bool has_cycle(const Automaton& automaton);

StateSet accepting_states(const Automaton& automaton);
StateSet reachable(const Automaton& automaton, const StateSet& from);

// The states from which one of `to` can be reached.
StateSet coreachable(const Automaton& automaton, const StateSet& to);

// Keeps only these states, renumbered in order.
Automaton restrict_to(const Automaton& automaton, const StateSet& kept);

// Keeps the states that lie between an initial and an accepting one: none, if nothing is accepted.
Automaton trim(const Automaton& automaton);

// Trims, then merges bisimilar states and parallel transitions.
Automaton reduce(const Automaton& automaton, Budget& budget);

// The same, or only trims if merging would take more than about a millisecond.
Automaton reduce_if_cheap(const Automaton& automaton);

// The transitions that leave a set of states, cut into disjoint letters.
struct Move {
  Mode mode;
  ClassSet classes;
  StateSet to;
};
std::vector<Move> moves_from(const Automaton& automaton, const StateSet& states, Budget& budget);

// State 0 is initial. There is no sink: see complete().
Automaton determinize(const Automaton& automaton, Budget& budget);
Automaton minimize(const Automaton& automaton, Budget& budget);

// Adds a last, rejecting state that takes every plain letter of `letters` that a state lacks.
Automaton complete(Automaton deterministic, const ClassSet& letters);

// Deterministic and complete over `letters`. The automaton must be plain.
Automaton complement(const Automaton& automaton, const ClassSet& letters, Budget& budget);

// Trimmed. Each step keeps its mode from `automaton`; `filter` must be plain.
Automaton intersect(const Automaton& automaton, const Automaton& filter, Budget& budget);

}  // namespace sitepath
