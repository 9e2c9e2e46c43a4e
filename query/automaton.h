// The automaton that carries paths, pruned paths and rewritings: nondeterministic, without empty
// moves, with a set of label classes on each transition.
//
// A transition also has a Mode. The operations in automaton_ops.h treat transitions of different
// modes as reading different letters. What they prove equal or included therefore is; but only
// for plain automata, whose modes are all the default, does the converse hold too.
#pragma once

#include <compare>
#include <memory>
#include <optional>
#include <vector>

#include "base/bounds.h"
#include "graph/bit_set.h"
#include "query/link_test.h"

namespace sitepath {

using StateId = Id<struct StateTag>;
using StateSet = BitSet<StateId>;
using VariableId = Id<struct VariableTag>;
using ViewId = Id<struct ViewTag>;

// What is left to try on a link whose class is not enough to tell.
struct Check {
  LinkTest test;
  std::string text;             // Checks with the same text are the same.
  std::optional<Test> written;  // The step's own share of the test, without `via`.
};

struct Mode {
  bool backward = false;
  std::shared_ptr<const Check> check;
  VariableId variable = VariableId::none();  // The link's text must equal this label variable,
  bool differs = false;                      // or, with this set, must not.
  ViewId view = ViewId::none();              // The step takes a pair of this view, not a link.

  bool is_plain() const { return !backward && !check && !variable.exists() && !view.exists(); }
  friend bool operator==(const Mode& a, const Mode& b) { return a.key() == b.key(); }
  friend std::strong_ordering operator<=>(const Mode& a, const Mode& b) {
    return a.key() <=> b.key();
  }

  std::tuple<bool, std::string_view, uint32_t, bool, uint32_t> key() const {
    return {backward, check ? std::string_view(check->text) : std::string_view(), variable, differs,
            view};
  }
};

struct Transition {
  ClassSet classes;
  StateId to;
  Mode mode;

  friend auto operator<=>(const Transition&, const Transition&) = default;
};

struct Automaton {
  struct State {
    bool accepting = false;
    std::vector<Transition> transitions;
  };

  std::vector<State> states;
  std::vector<StateId> initial;

  size_t size() const { return states.size(); }
  Ids<StateId> ids() const { return Ids<StateId>(size()); }
  const State& operator[](StateId state) const { return states[state]; }

  StateId add_state(bool accepting = false) {
    note_work();
    states.push_back({accepting, {}});
    return StateId(size() - 1);
  }
  // Leaves out a transition that no link could take.
  void add(StateId from, ClassSet classes, StateId to, Mode mode = {}) {
    note_work();
    if (!classes.empty())
      states[from].transitions.push_back({std::move(classes), to, std::move(mode)});
  }

  template <class Predicate>
  bool all_transitions(const Predicate& holds) const {
    for (const State& state : states) {
      note_work(1 + state.transitions.size());
      for (const Transition& transition : state.transitions) {
        if (!holds(transition)) return false;
      }
    }
    return true;
  }
  bool is_plain() const {
    return all_transitions([](const Transition& transition) { return transition.mode.is_plain(); });
  }
  // Whether every step goes forward over a link of `via`, judged by its class alone.
  bool is_plain_within(const ClassSet& via) const {
    return all_transitions([&](const Transition& transition) {
      return transition.mode.is_plain() && transition.classes.within(via);
    });
  }
};

}  // namespace sitepath
