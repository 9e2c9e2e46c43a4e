// The exhaustive post-processing that Fernández and Suciu sketch after Proposition 3.9, and that
// Park and Chung compare with: after the AND/OR graph, try every way to give each variable one of
// its states, and keep what the ways that work use. Exponential in the number of variables.
#pragma once

#include "optimizer/pruning/pruner.h"

namespace sitepath {

BlockStates by_checking_bindings(Pruner& pruner, const Block& block, const BlockStart& start);

}  // namespace sitepath
