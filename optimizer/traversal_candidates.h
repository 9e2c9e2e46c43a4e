// The candidates that need nothing but the graph.
#pragma once

#include "optimizer/candidates.h"
#include "optimizer/sized_query.h"

namespace sitepath {

// For every path, a traversal with its own automaton.
Candidates naive_candidates(const SizedQuery& query);

// For an anchored path whose target is narrowed by words or fields: a search from those pages
// towards the anchor.
Candidates backward_candidates(const SizedQuery& query);

}  // namespace sitepath
