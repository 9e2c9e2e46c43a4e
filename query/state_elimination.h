// An automaton back to a path, by eliminating its states one at a time, cheapest first, and
// simplifying as the expression grows. The result can be exponentially large, hence the budget,
// which is charged for every step written.
#pragma once

#include <functional>

#include "base/budget.h"
#include "query/automaton.h"
#include "query/syntax.h"

namespace sitepath {

using StepWriter = std::function<Path(const Transition&)>;

// `!_` if the automaton accepts nothing.
Path to_path(const Automaton& automaton, const StepWriter& write_step, Budget& budget);

}  // namespace sitepath
