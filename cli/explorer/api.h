// The explorer's JSON API, which docs/explorer.md describes.
#pragma once

#include <string>

#include "cli/explorer/api_request.h"

namespace sitepath {

// May throw InputError or Unfinished. The caller puts the bounds on time and memory in force.
using ApiRoute = Json (*)(const ApiRequest&);

// A text that changes when the answer of /api/site does: with the crawl, its labels or its schemas.
// It goes with every answer, so that a page need not ask for the site again to know.
std::string site_stamp(const Site& site);

// Null if the path is not one of the API's.
ApiRoute api_route(const std::string& path);

}  // namespace sitepath
