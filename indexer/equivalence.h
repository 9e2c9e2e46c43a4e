// The equivalences on which indexes are built (Milo and Suciu, §3 and the appendix). Both look
// backwards, at incoming links, and never relate a root to another node. Equivalent nodes are
// reached from the roots by the same words.
#pragma once

#include <vector>

#include "graph/ids.h"

namespace sitepath {

// The classes of an equivalence. bisimulation.h and simulation.h compute them.
struct Blocks {
  std::vector<NodeId> of_node;  // Numbered in order of their first nodes.
  size_t count = 0;
};

}  // namespace sitepath
