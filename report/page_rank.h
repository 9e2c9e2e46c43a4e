// PageRank (Brin and Page), by power iteration: O(links) for each of at most a hundred rounds.
#pragma once

#include <vector>

#include "graph/graph.h"

namespace sitepath {

// By page; they add up to 1. The reader follows a link 85 times in 100, and stays on the site:
// external pages get 0. Several links from one page to another count once.
std::vector<double> page_ranks(const Graph& graph);

struct RankedPage {
  PageId page;
  double rank;
};

// The internal pages, the highest rank first. Those of equal rank are in the order of their URLs.
std::vector<RankedPage> pages_by_rank(const Graph& graph);

}  // namespace sitepath
