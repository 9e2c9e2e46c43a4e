// Plans a query: gathers the ways to evaluate each path, and takes the cheapest or the one asked
// for.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "optimizer/plan.h"
#include "site/site.h"

namespace sitepath {

struct PlanOptions {
  std::optional<Technique> technique;  // Nothing lets the planner choose.
  std::string schema;                  // Empty lets the planner choose.
  // For each step that can take exponential time: about 30 ms of work.
  uint64_t budget = 1'000'000;
  // For `explain`: whether to write out every state-extent rewriting.
  bool lists_solutions = false;
};

// Throws InputError, pointing into the text, for a bad query.
Plan plan_query(const Site& site, std::string_view text, const PlanOptions& options);

// The candidates for each path of a query, with one of them chosen.
struct Choices {
  std::vector<PathPlan> paths;  // Like ResolvedQuery::paths.
  Remarks remarks;
};

// What each of `techniques` would do with a plan's query, if it were asked for by name and so had
// the whole budget. The query, its word hits and its sizes are shared among them, and the technique
// that the plan itself was made with is not tried again. `options` must be those of the plan, which
// must outlive the result.
std::map<Technique, Choices> alternatives_to(const Plan& plan, const Site& site,
                                             const PlanOptions& options,
                                             const std::set<Technique>& techniques);

}  // namespace sitepath
