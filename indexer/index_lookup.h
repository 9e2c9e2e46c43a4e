// Answers a path from one level of an index: runs its automaton on the index's own small graph,
// and unites the extents of the nodes that accept. Only where the level was cut down does it
// follow links of the graph.
#pragma once

#include "indexer/index.h"
#include "query/traversal.h"

namespace sitepath {

// The automaton must be plain and within the index's `via`. For a `<link>` level it must accept
// only single links; for a constant level it must be empty_path().

// For the first level.
PageList look_up_pages(const Index& index, const Automaton& automaton, const Terrain& graph);

// For a later level: a link of class 0 for each pair.
Adjacency look_up_pairs(const Index& index, size_t level, const Automaton& automaton,
                        const Terrain& graph);

}  // namespace sitepath
