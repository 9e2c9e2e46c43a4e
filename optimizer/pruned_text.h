// Writes a pruned query back in the query language.
//
// The exact product of a path and an inferred schema tells regions and directions apart at every
// step, and is rarely readable. So its steps are widened to whole labels, and if that is still long
// it is folded onto the written path's own steps. Each form lies between the product and the path
// as written, and so has the same rows.
#pragma once

#include <span>

#include "optimizer/plan.h"

namespace sitepath {

// `paths` are the choices of a pruning technique that was asked for by name, since only those keep
// their products. Any other path is written as it is.
Query pruned_query(ResolvedQuery query, std::span<const PathPlan> paths, const Alphabet& alphabet);

}  // namespace sitepath
