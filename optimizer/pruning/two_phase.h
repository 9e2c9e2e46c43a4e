// Two-phase pruning (Park and Chung, §4 and §5).
//
// The first phase unfolds the interaction graph, which has an edge from the source of each
// condition to its target, into its simple paths: the least maximized conditions. The second prunes
// each of them as one path, so that a dead end far along it prunes its beginning too, and ties
// their variable annotations together. A chain of diamonds has exponentially many simple paths, so
// this spends the pruner's budget.
#pragma once

#include <vector>

#include "optimizer/pruning/pruner.h"

namespace sitepath {

// Each is a chain of positions in block.paths.
std::vector<std::vector<size_t>> least_maximized_conditions(Pruner& pruner, const Block& block,
                                                            const BlockStart& start);

BlockStates by_two_phases(Pruner& pruner, const Block& block, const BlockStart& start);

// The paper's Rule 1: joins two conditions into one where the variable between them has no other
// use and their `via` is the same. The paths that are joined away leave their blocks.
void concatenate_conditions(ResolvedQuery& query);

}  // namespace sitepath
