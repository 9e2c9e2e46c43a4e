// Plans a query: gathers the ways to evaluate each path, and takes the cheapest or the one asked
// for.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "optimizer/plan.h"
#include "site/site.h"

namespace sitepath {

struct PlanOptions {
  std::optional<Technique> technique;  // Nothing lets the planner choose.
  std::string schema;                  // Empty lets the planner choose.
  // For each step that can take exponential time: about 30 ms of work.
  uint64_t budget = 1'000'000;

  // For `explain`.
  bool lists_solutions = false;
  bool keeps_products = false;
  // Whether conditions are joined and dropped before planning. Unset, they are for the automatic
  // choice and for the techniques from two-phase pruning up.
  std::optional<bool> simplifies;

  bool does_simplify() const {
    return simplifies.value_or(!technique || *technique >= Technique::kTwoPhase);
  }
};

// Throws InputError, pointing into the text, for a bad query.
Plan plan_query(const Site& site, std::string_view text, const PlanOptions& options);

}  // namespace sitepath
