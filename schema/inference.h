// Infers a deterministic schema to which the graph conforms.
//
// The schema is the DataGuide over label classes, if that fits: each state is a set of pages, and
// each class leads to the set that its links reach. It can be exponential, and on a site with
// cycles it usually is. Then sets share a state if they have the same future (schema/futures.h),
// which is all that pruning needs. If even so the extents grow past a few times the graph,
// inference starts again with fewer states, down to one for each section and then to a single one.
// The time is thus O(m log m).
#pragma once

#include <string>

#include "schema/schema.h"

namespace sitepath {

constexpr size_t kDefaultStateBudget = 2000;

// The alphabet must know the comparisons in `via_text`, which may be empty for all links.
Schema infer_schema(const std::string& name, const std::string& via_text, const Graph& graph,
                    size_t most_states = kDefaultStateBudget);

}  // namespace sitepath
