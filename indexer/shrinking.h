// Cuts an index down to a size budget, in the ways of Milo and Suciu's appendix. The third way
// there, normalised labels, is always in use: indexes are built over label classes.
#pragma once

#include "indexer/index.h"

namespace sitepath {

// Keeps the nodes nearest the roots and lets the rest point back to the data, then drops the
// largest extents. Roots and constant paths keep their extents, so this can fail: false.
bool shrink_to_fit(Index& index, size_t budget);

}  // namespace sitepath
