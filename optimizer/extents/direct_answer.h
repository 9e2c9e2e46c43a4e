// The rewritings that can be found without building a product, in one walk.
#pragma once

#include <optional>

#include "optimizer/extents/extent_access.h"

namespace sitepath {

// A rooted path's whole answer as a union of extents, if every state in which it can end is exact,
// or is one in which it must end. The path must be plain and within the schema's `via`.
std::optional<Access> answer_from_extents(const ExtentRequest& request,
                                          uint64_t& schema_edges_read);

}  // namespace sitepath
