// Advice on a query that has run, where its rows are unlikely to be what was meant.
#pragma once

#include <string>
#include <vector>

#include "optimizer/execution/solver.h"

namespace sitepath {

// `edges` is how many links the run followed.
std::vector<std::string> hints_for(const Solver& solver, uint64_t edges);

}  // namespace sitepath
