// The candidates that look a path, or the start of one, up in an index.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "indexer/index.h"
#include "optimizer/candidates.h"
#include "optimizer/sized_query.h"

namespace sitepath {

// By path: a path from the roots that reaches every page at its source, if the conditions give one.
// In `a.x in DB, b.y in x, c.z in y` these are the empty path, `a` and `a.b`. A later level of an
// index holds only some sources, and this is what shows that they are enough. The longer chains are
// left out if no index has such a level.
std::vector<std::optional<Automaton>> chains_to_sources(const ResolvedQuery& query,
                                                        std::span<const Index> indexes);

// One for each level of the index from which a lookup can start. `chain` is the path's entry in
// chains_to_sources().
Candidates index_candidates(const SizedQuery& query, size_t path,
                            const std::optional<Automaton>& chain, const Index& index,
                            uint64_t budget);

}  // namespace sitepath
