// The equivalences on which indexes are built (Milo and Suciu, §3 and the appendix). Both look
// backwards, at incoming links, and never relate a root to another node. Equivalent nodes are
// reached from the roots by the same words.
#pragma once

#include <span>
#include <vector>

#include "base/budget.h"
#include "graph/adjacency.h"
#include "graph/ids.h"

namespace sitepath {

// The classes of an equivalence.
struct Blocks {
  std::vector<NodeId> of_node;  // Numbered in order of their first nodes.
  size_t count = 0;
};

// Bisimulation: the finer, and much the cheaper, of the two equivalences.

// A graph with only the outgoing side of its links.
struct ForwardGraph {
  struct Link {
    NodeId target;
    ClassId link_class;
  };

  Lists<Link> out;
  PageList roots;
};

// The coarsest backward bisimulation, in O(m log n) (Paige and Tarjan).
Blocks bisimulation_blocks(const ForwardGraph& graph);

// Simulation: the equivalence that gives smaller indexes, where there is time to compute it.

// Mutual backward simulation, which is coarser. Takes a bit for each pair of nodes and up to O(n²
// m) time, so it is best run on the quotient by bisimulation.
Blocks simulation_blocks(const Adjacency& graph, std::span<const NodeId> roots, Budget& budget);

}  // namespace sitepath
