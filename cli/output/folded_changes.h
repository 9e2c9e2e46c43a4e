// The changes between two crawls, as few rows for people to read.
#pragma once

#include "base/table.h"
#include "graph/graph.h"

namespace sitepath {

// `changes` are from site_difference(). One that is the same on many pages becomes one row, and so
// do many links that one page has gained or lost. The links of a page that is new or gone are left
// out, and so are the copies of pages. The site's own addresses are shown without their origin.
Table folded_changes(const Table& changes, const Graph& before, const Graph& after);

}  // namespace sitepath
