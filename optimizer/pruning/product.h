// The product S × A of a schema and a path's automaton (Fernández and Suciu, §3), built on demand
// from the states in which the path may start.
//
// The schema says nothing of what lies behind a backward step, a link outside its `via`, or a page
// that no root reaches. Such pages are in one more state, `unknown`, where nothing is pruned.
#pragma once

#include <vector>

#include "base/budget.h"
#include "optimizer/plan.h"
#include "schema/schema.h"

namespace sitepath {

inline NodeId unknown_state(const Schema& schema) { return NodeId(schema.size()); }

// The states that can hold a page which is in one of `states`.
NodeSet states_meeting(const Schema& schema, const NodeSet& states);

class Product {
 public:
  struct Pair {
    NodeId schema_state;
    StateId path_state;
  };

  // The part of the product that matters to a query: S ⊓ A.
  struct Pruned {
    Automaton automaton;
    std::vector<Pair> pairs;  // By state.
    std::vector<Cost> costs;  // By state: of visiting its extent and taking its transitions.

    Cost cost_of(const StateSet& states) const;
  };

  Product(const Schema& schema, Automaton path, Budget& budget);

  const Automaton& path() const { return path_; }

  // The states in which the path can end, if it starts in one of `from`.
  NodeSet ends(const NodeSet& from);
  // Those of `from` from which it can end in one of `to`.
  NodeSet starts(const NodeSet& from, const NodeSet& to);
  Pruned between(const NodeSet& from, const NodeSet& to);

  // The schema states whose edges have been read.
  const NodeSet& states_read() const { return read_; }

 private:
  StateId number(NodeId schema_state, StateId path_state);
  void expand(StateId state);
  StateSet initial_states(const NodeSet& from);
  StateSet final_states(const NodeSet& to) const;

  const Schema& schema_;
  Automaton path_;
  Budget& budget_;
  ClassSet via_;
  Automaton automaton_;
  std::vector<Pair> pairs_;
  std::vector<std::vector<double>> links_;     // By state and transition.
  std::vector<std::vector<StateId>> numbers_;  // By path state and schema state.
  size_t expanded_ = 0;
  NodeSet read_;
};

}  // namespace sitepath
