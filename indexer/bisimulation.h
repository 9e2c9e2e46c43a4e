// Bisimulation: the finer, and much the cheaper, of the two equivalences of equivalence.h.
#pragma once

#include "graph/adjacency.h"
#include "indexer/equivalence.h"

namespace sitepath {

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

}  // namespace sitepath
