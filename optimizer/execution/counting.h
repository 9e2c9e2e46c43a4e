// Counts the rows of a query without making them, where it can.
//
// Independent parts are counted one by one, and their counts multiplied. Within a part, the rows
// for different pages of a selected variable differ, so their counts are added; and with that
// variable fixed, the rest may fall into parts again. Rows are made only to tell which are
// distinct, as when a title is selected without its page.
#pragma once

#include <cstddef>

#include "optimizer/execution/solver.h"

namespace sitepath {

// The number of rows, or `most` if that is less. The bindings must have been propagated for the
// selected variables. Throws Unfinished if the result would be 2^63 - 1 or more.
size_t count_rows(Solver& solver, const Bindings& bindings, size_t most);

}  // namespace sitepath
