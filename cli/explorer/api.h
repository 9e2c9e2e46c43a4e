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

// The routes of the explorer's API that speak of the tree.

// The children of the page `url`, or without one the pages that have no parent.
Json tree_route(const ApiRequest& request);

// The pages under `url`, and the sections that they link to and from.
Json section_route(const ApiRequest& request);

// From the top down to the page. It is empty if the page is not in the tree.
Json breadcrumb_json(const Graph& graph, PageId page);

// The routes of the explorer's API that speak of the audit.

// The causes, each with its first places. With `cause`, which counts from 0, the places of that
// one.
Json audit_route(const ApiRequest& request);

// The faults of a page's own references, as a table.
Json faults_json(const ApiRequest& request, PageId page);

}  // namespace sitepath
