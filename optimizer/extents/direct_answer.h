// The rewritings that can be found without building a product, in one walk.
#pragma once

#include <optional>

#include "optimizer/extents/extent_access.h"

namespace sitepath {

// A rooted path's whole answer as a union of extents, if every state in which it can end is exact,
// or is one in which it must end. The path must be plain and within the schema's `via`.
std::optional<Access> answer_from_extents(const ExtentRequest& request,
                                          uint64_t& schema_edges_read);

// For a rooted path that ends in a `*` over all links. Once that star has come back to the roots,
// as it soon does through a menu, its answer is the one extent of the universal schema (Fernández
// and Suciu, Fig. 2b): every page that has a depth. If it never does, this is the plain traversal.
std::optional<Access> flood_access(const Automaton& path, const Graph& graph);

}  // namespace sitepath
