// Fills a RowCollector with the rows of a query. Under a limit it finds the first rows without
// making the others, where it can.
#pragma once

#include "optimizer/execution/rows.h"
#include "optimizer/execution/solver.h"

namespace sitepath {

// The bindings must have been propagated for the selected variables, and `rows` must be new and
// have all the columns.
void list_rows(Solver& solver, const Bindings& bindings, RowCollector& rows);

}  // namespace sitepath
