// Infers a deterministic schema to which the graph conforms.
//
// The schema is the DataGuide over label classes: each state is a set of pages, and each class
// leads to the set that its links reach. That can be exponential, so once the states run out a new
// set joins the state, entered by the same label, whose extent differs from it least. The pages
// that this adds are pushed on through that state's edges, which keeps the graph conforming.
// If even so the extents grow past a few times the graph, inference starts again with fewer
// states, down to one for each label and then to a single one. The time is thus O(m log m).
#pragma once

#include <string>

#include "schema/schema.h"

namespace sitepath {

constexpr size_t kDefaultStateBudget = 2000;

// The alphabet must know the comparisons in `via_text`, which may be empty for all links.
Schema infer_schema(const std::string& name, const std::string& via_text, const Graph& graph,
                    size_t most_states = kDefaultStateBudget);

}  // namespace sitepath
