// The rows of a query that selects a count or has an order, for which all rows must be known first.
//
// The solver finds the combinations of the key variables: those that are shown or ordered by, and
// those that a count(... where ...) shares. Combinations that show the same values form one group,
// which is one row. A count(p) is then worked out for each group. Its variable is no key, so the
// rows that it counts are never made.
#pragma once

#include <vector>

#include "base/table.h"
#include "optimizer/execution/solver.h"

namespace sitepath {

struct GroupedRows {
  Table table;
  size_t count = 0;             // Also of the rows beyond those that were kept.
  std::vector<PageList> pages;  // By column and row. Empty for a column that is not of type kPage.
  // For click paths: the key variables, and by row the first of their combinations that gives it.
  // There are none if only counts are selected.
  std::vector<VariableId> variables;
  std::vector<std::vector<uint32_t>> ids;
};

// `bindings` are those of the query once it has been entered, or nothing if it has no solution.
// The table gets the first `kept` rows.
GroupedRows group_rows(Solver& solver, std::optional<Bindings> bindings, size_t kept);

}  // namespace sitepath
