// The routes of the explorer's API that speak of the audit.
#pragma once

#include "cli/explorer/api_request.h"

namespace sitepath {

// The causes, each with its first places. With `cause`, which counts from 0, the places of that
// one.
Json audit_route(const ApiRequest& request);

// The faults of a page's own references, as a table.
Json faults_json(const ApiRequest& request, PageId page);

}  // namespace sitepath
