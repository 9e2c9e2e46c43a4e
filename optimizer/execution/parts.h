// Splits the columns of a query into parts that no goal ties together. The rows of the query are
// then every combination of one row from each part.
#pragma once

#include <span>
#include <vector>

#include "optimizer/execution/solver.h"

namespace sitepath {

struct Part {
  std::vector<size_t> columns;  // Into ResolvedQuery::columns, in ascending order.
  VariableSet selected;         // The variables of those columns.
  VariableSet open;             // The variables of its goals that have no value yet.
  std::vector<Goal> goals;      // If there are none, it has just one variable.

  // `bindings` with only this part's goals.
  Bindings share_of(const Bindings& bindings) const {
    return {bindings.pages, bindings.texts, goals};
  }
};

// The bindings must have been propagated for the variables of `columns`. A variable that has its
// value ties nothing, so `a.y in x, b.z in x` falls apart once x is one page.
std::vector<Part> independent_parts(const Solver& solver, const Bindings& bindings,
                                    std::span<const size_t> columns);

}  // namespace sitepath
