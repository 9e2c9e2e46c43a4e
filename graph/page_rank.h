// PageRank (Brin and Page), by power iteration: O(links) for each of at most a hundred rounds.
#pragma once

#include <cmath>
#include <vector>

#include "graph/graph.h"

namespace sitepath {

struct RankedPage {
  PageId page;
  double rank;
  size_t inlinks;

  // The iteration leaves the later digits uncertain.
  double rounded_rank() const { return std::round(rank * 1e9) / 1e9; }
};

// The real pages, the highest rank first, and those of equal rank in the order of their URLs. The
// ranks add up to 1. A link to a copy counts for its original, and the links on a copy do not
// count. The reader follows a link 85 times in 100, and several links from one page to another
// count once.
std::vector<RankedPage> pages_by_rank(const Graph& graph);

}  // namespace sitepath
