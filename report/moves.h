// The pages that have another parent in one crawl than in another.
#pragma once

#include <vector>

#include "graph/graph.h"

namespace sitepath {

struct PageMove {
  PageId before;
  PageId after;
};

// A page is the same in both if it has the same URL, if its old URL redirects to the new, or if it
// is the only page of its title to have gone and the only one to have come. The pages below one
// that has moved are not listed. Nothing is known to have moved if either crawl has no tree.
std::vector<PageMove> moves_between(const Graph& before, const Graph& after);

}  // namespace sitepath
