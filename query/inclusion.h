// Whether one automaton's words are all another's: exactly, by antichains, and soundly in
// polynomial time, by simulation.
#pragma once

#include <optional>
#include <vector>

#include "base/budget.h"
#include "query/automaton.h"

namespace sitepath {

// A shortest word of `smaller` that `bigger` rejects, with a class for each letter, or nothing if
// there is none. Searches the subsets of `bigger` lazily, keeping only an antichain of the least
// ones (De Wulf, Doyen, Henzinger and Raskin).
using ClassWord = std::vector<ClassId>;
std::optional<ClassWord> missed_word(const Automaton& smaller, const Automaton& bigger,
                                     Budget& budget);

inline bool is_included(const Automaton& smaller, const Automaton& bigger, Budget& budget) {
  return !missed_word(smaller, bigger, budget);
}
inline bool is_equivalent(const Automaton& a, const Automaton& b, Budget& budget) {
  return is_included(a, b, budget) && is_included(b, a, budget);
}

// The states that `automaton` can be in, starting from `from`, after a word of `words`.
StateSet states_after(const Automaton& words, const Automaton& automaton, StateId from,
                      Budget& budget);

// For each state of `smaller`, the states of `bigger` that can match its every move. If `bigger`
// is deterministic and `smaller` is trim, those are exactly the states that accept all it does.
std::vector<StateSet> simulating_states(const Automaton& smaller, const Automaton& bigger,
                                        Budget& budget);

bool is_simulated(const Automaton& smaller, const Automaton& bigger, Budget& budget);

}  // namespace sitepath
