// Simulation: the equivalence that gives smaller indexes, where there is time to compute it.
#pragma once

#include <span>

#include "base/budget.h"
#include "graph/adjacency.h"
#include "indexer/equivalence.h"

namespace sitepath {

// Mutual backward simulation, which is coarser. Takes a bit for each pair of nodes and up to O(n²
// m) time, so it is best run on the quotient by bisimulation.
Blocks simulation_blocks(const Adjacency& graph, std::span<const NodeId> roots, Budget& budget);

}  // namespace sitepath
