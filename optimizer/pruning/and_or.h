// Pruning by the AND/OR graph of Fernández and Suciu, §3. What it learns flows forwards only, from
// the source of a condition to its target.
#pragma once

#include "optimizer/pruning/pruner.h"

namespace sitepath {

BlockStates by_and_or_graph(Pruner& pruner, const Block& block, const BlockStart& start);

}  // namespace sitepath
