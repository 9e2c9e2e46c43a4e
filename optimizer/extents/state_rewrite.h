// Query rewriting using state extents (Fernández and Suciu, §4): start a rooted path not from the
// roots but from the extents of states deep in the schema, or answer it from them outright.
//
// An entry is a state (s, a) of the pruned automaton S ⊓ A. It is a candidate if starting there
// from every page of ext(s) finds nothing that the path does not. A set of candidates is a
// solution if together they find all that it does. Two things go beyond the paper:
//
//  - An accepting state has a second entry that takes the extent and stops, so a path that ends in
//    `*` can be answered with no link followed.
//  - Where every path to s reaches its whole extent, as in a DataGuide, every entry is a candidate.
#pragma once

#include <optional>
#include <vector>

#include "optimizer/pruning/product.h"

namespace sitepath {

struct Entry {
  StateId state;  // Of the pruned automaton.
  bool stops = false;

  friend auto operator<=>(const Entry&, const Entry&) = default;
};

using Solution = std::vector<Entry>;

// Each method spends the budget, and gives nothing if it finds no solution.
class StateRewriter {
 public:
  // `pruned` is the product of `schema` and `path`, from the root.
  StateRewriter(const Schema& schema, const Automaton& path, const Product::Pruned& pruned);

  // By inclusion of automata.
  std::vector<Entry> candidates(Budget& budget) const;

  // State-Rewrite: every minimal solution, cheapest first. Exponential in the candidates.
  std::vector<Solution> all_solutions(Budget& budget) const;

  // State-Rewrite-Cut: a cheapest cut of candidates. The path must be plain and deterministic,
  // with state 0 initial, which makes this complete and polynomial.
  std::optional<Solution> cheapest_cut(Budget& budget) const;

  // State-Rewrite-Approx: the same for any path, with the candidates that a simulation proves.
  std::optional<Solution> approximate_cut(Budget& budget) const;

  Cost cost(const Solution& solution) const;
  NodeId schema_state(Entry entry) const { return pruned_.pairs[entry.state].schema_state; }
  bool follows_links(Entry entry) const {
    return !entry.stops && !pruned_.automaton[entry.state].transitions.empty();
  }

 private:
  // The entries that are exact, or for which `proves` holds.
  template <class Proof>
  std::vector<Entry> candidates_by(const Proof& proves) const;
  bool is_exact(Entry entry) const;
  // The paper's (S ⊓ A)(Σ): all that the entries find, as paths from the root.
  Automaton found_from(const Solution& entries, Budget& budget) const;
  // What one call of found_from() spends.
  uint64_t steps_to_find() const;
  std::optional<Solution> cut_among(const std::vector<Entry>& candidates, Budget& budget) const;

  const Schema& schema_;
  const Automaton& path_;
  const Product::Pruned& pruned_;
  StateSet surely_reached_;  // Without passing a check.
  mutable std::optional<Automaton> schema_automaton_;
};

}  // namespace sitepath
