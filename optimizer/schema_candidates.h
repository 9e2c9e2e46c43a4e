// The candidates that a schema makes possible: pruned traversals and state extents.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "optimizer/candidates.h"
#include "optimizer/sized_query.h"
#include "schema/schema.h"

namespace sitepath {

// The schemas that can help with some anchored path: the written ones that cover it, and the
// inferred ones that cover it with the fewest links to spare. They keep their order.
std::vector<const Schema*> schemas_covering(const SizedQuery& query,
                                            std::span<const Schema> schemas);

// For each rooted path whose answer is a union of extents, that union. This only walks the schema,
// which is much cheaper than pruning by it.
Candidates direct_extent_candidates(const SizedQuery& query, const Schema& schema, uint64_t budget);

struct PruningRequest {
  // One that prunes, or kExtents, which prunes and then starts rooted paths from extents. Nothing
  // does as kExtents, but leaves out the steps that seldom repay their time.
  std::optional<Technique> technique;
  uint64_t budget;               // For each algorithm that is tried.
  std::vector<size_t> answered;  // The paths that have a direct answer from this schema already.
  bool lists_solutions = false;
};

// A pruned traversal for every path, and the rewritings over extents that were asked for. A method
// that runs out of budget leaves a note, and the AND/OR graph is tried in its place.
Candidates pruning_candidates(const SizedQuery& query, const Schema& schema,
                              const PruningRequest& request);

}  // namespace sitepath
