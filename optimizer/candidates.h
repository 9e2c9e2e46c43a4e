// What a source of plan candidates returns.
//
// A source is a function from a SizedQuery, a structure such as an index, and a budget. It changes
// nothing, and knows nothing of the other sources. planner.cc decides which sources are worth
// calling, and chooses among what they return.
#pragma once

#include <string_view>
#include <vector>

#include "optimizer/plan.h"

namespace sitepath {

struct Candidate {
  size_t path;  // Into ResolvedQuery::paths.
  Access access;
};

struct Candidates {
  std::vector<Candidate> found;
  Remarks remarks;

  void add(size_t path, Access access) { found.push_back({path, std::move(access)}); }

  // As in: "pruning" went past the planning budget on the "schema" "down".
  void note_budget_spent(std::string_view step, std::string_view kind, std::string_view name);
};

}  // namespace sitepath
