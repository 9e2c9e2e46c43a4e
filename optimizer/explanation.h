// What `explain` says about a query.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimizer/engine.h"

namespace sitepath {

struct Explanation {
  struct Candidate {
    Technique technique;
    std::string description;
    Cost cost;
    bool chosen = false;
  };
  struct PathChoice {
    std::string condition;
    std::vector<Candidate> candidates;
    Route::Work work;  // If analysed.
  };

  std::string query;
  std::string pruned;  // A query with the same rows on this crawl.
  Technique plan;
  std::vector<PathChoice> paths;
  std::vector<std::string> notes;
  std::vector<std::string> solutions;

  std::optional<QueryStats> stats;  // If analysed.
  size_t rows = 0;
};

// Lists every technique that applies, also those that the planner would not spend time on. To
// bound its time and memory, call it within() some bounds.
Explanation explain(const Site& site, std::string_view text, const PlanOptions& options);

// The same, with what happened when the query was run. `options` must be those of the run.
Explanation analyze(const Site& site, const Answer& answer, const PlanOptions& options);

// Runs the query, and explains the plan that it ran with, both within the options' bounds.
Explanation analyze(const Site& site, std::string_view text, const QueryOptions& options);

}  // namespace sitepath
