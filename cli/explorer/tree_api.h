// The routes of the explorer's API that speak of the tree.
#pragma once

#include "cli/explorer/api_request.h"

namespace sitepath {

// The children of the page `url`, or without one the pages that have no parent.
Json tree_route(const ApiRequest& request);

// The pages under `url`, and the sections that they link to and from.
Json section_route(const ApiRequest& request);

// From the top down to the page. It is empty if the page is not in the tree.
Json breadcrumb_json(const Graph& graph, PageId page);

}  // namespace sitepath
