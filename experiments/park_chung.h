// The schemas and queries of Park and Chung's experiments (§6), rebuilt from their descriptions.
// Each schema is also its own data: a graph with one page for each state, so extents are disjoint.
#pragma once

#include <string>
#include <vector>

#include "site/site.h"

namespace sitepath {

struct PruningCase {
  std::string name;
  std::string query;
  // Their Table 4, in our language; e[1][2] is written e1_2.
  std::string published_two_phase;
  std::string edges;  // An edge list.
};

// Ql2 to Ql5, Qb0 to Qb2 and Qj1 to Qj4, on schemas with this many branches.
std::vector<PruningCase> park_chung_cases(int branches);

// The graph, with its exact schema under the name "all".
Site site_with_schema(const std::string& edges);

}  // namespace sitepath
