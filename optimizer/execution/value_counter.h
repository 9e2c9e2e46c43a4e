// Counts the distinct values that one variable takes, for both kinds of count(...).
//
// The solver gives a variable's values as sets, so a count is mostly the size of one set and no row
// is made. Where all that is left to ask is what lies below a page of the tree, not even the set
// is.
#pragma once

#include <functional>
#include <optional>

#include "optimizer/execution/branch_sizes.h"
#include "optimizer/execution/solver.h"

namespace sitepath {

class ValueCounter {
 public:
  // `bindings` hold the conditions, and `fixed` are the variables that each count gives values to.
  // All that does not depend on those is settled here, once.
  ValueCounter(Solver& solver, std::optional<Bindings> bindings, const VariableSet& fixed,
               VariableId counted);

  // The same for the inside of a count(... where ...), whose shared variables are fixed.
  ValueCounter(Solver& solver, const Block& block);

  // The values that the counted variable has in any of these cases. `fix` narrows the bindings to
  // one case, by fix_value(), and returns false if that leaves no solution.
  using Fix = std::function<bool(size_t, Bindings&)>;
  size_t count(size_t cases, const Fix& fix);

  // `value` is a page, or for a label variable a text.
  bool fix_value(Bindings& bindings, VariableId variable, uint32_t value) const;

 private:
  std::optional<size_t> count_by_branch(const Bindings& bindings);

  Solver& solver_;
  std::optional<Bindings> prepared_;  // Nothing if there is no solution in any case.
  VariableId counted_;
  std::optional<int> fewest_levels_;  // Set if the one goal leads to a whole branch of the tree.
  BranchSizes branches_;
};

}  // namespace sitepath
