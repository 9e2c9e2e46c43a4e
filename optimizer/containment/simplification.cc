#include "optimizer/containment/simplification.h"

#include <utility>

#include "base/bounds.h"
#include "base/sorted.h"

namespace sitepath {
namespace {

// The most times, up to two, that a word of the automaton can name the variable. `$L*` names it
// twice. So does `!$L`, which must never be taken for an idle step.
int most_uses(const Automaton& automaton, VariableId variable) {
  std::vector<int> uses(automaton.size());
  int most = 0;
  for (bool grew = true; std::exchange(grew, false);) {
    for (const StateId state : automaton.ids()) {
      for (const Transition& step : automaton[state].transitions) {
        note_work();
        const int added = step.mode.variable != variable ? 0 : 1 + (step.mode.differs ? 1 : 0);
        const int then = std::min(2, uses[state] + added);
        grew = grew || then > uses[step.to];
        uses[step.to] = std::max(uses[step.to], then);
        most = std::max(most, then);
      }
    }
  }
  return most;
}

}  // namespace

void drop_checks(ConjunctiveQuery& query) {
  for (Atom& atom : query.atoms) {
    for (Automaton::State& state : atom.automaton.states) {
      for (Transition& step : state.transitions) step.mode.check = nullptr;
    }
  }
}

void drop_checked_steps(ConjunctiveQuery& query) {
  for (Atom& atom : query.atoms) {
    for (Automaton::State& state : atom.automaton.states)
      std::erase_if(state.transitions,
                    [](const Transition& step) { return step.mode.check != nullptr; });
  }
}

void remove_idle_text_variables(ConjunctiveQuery& query) {
  std::erase_if(query.text_variables, [&](VariableId variable) {
    int uses = 0;
    for (const Atom& atom : query.atoms) uses += most_uses(atom.automaton, variable);
    if (uses > 1 || contains(query.head, variable)) return false;
    for (Atom& atom : query.atoms) {
      for (Automaton::State& state : atom.automaton.states) {
        for (Transition& step : state.transitions) {
          if (step.mode.variable == variable) step.mode.variable = Mode().variable;
        }
      }
    }
    return true;
  });
}

}  // namespace sitepath
