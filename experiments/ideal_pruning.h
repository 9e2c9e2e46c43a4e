// The fewest links that any pruning could leave a query to follow.
#pragma once

#include <cstdint>

#include "query/resolved_query.h"

namespace sitepath {

// The links that lie on some path from the anchor to an answer. The path must be anchored, and have
// no label variable.
uint64_t links_on_paths_to_answers(const PathCondition& path, const Graph& graph);

}  // namespace sitepath
