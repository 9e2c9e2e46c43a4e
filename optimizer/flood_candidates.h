// A shortcut of our own, and not of the papers, for a rooted path that ends in a `*` over all
// links. Once that star has come back to the roots, as it soon does through a menu, its answer is
// every page that has a depth. If it never does, this is the plain traversal.
#pragma once

#include "optimizer/candidates.h"
#include "optimizer/sized_query.h"

namespace sitepath {

Candidates flood_candidates(const SizedQuery& query);

}  // namespace sitepath
