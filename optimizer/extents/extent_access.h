// Makes a plan for one rooted path out of the strongest state-extent rewriting that fits a budget.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimizer/extents/state_rewrite.h"

namespace sitepath {

struct ExtentRequest {
  const Schema& schema;
  const Automaton& path;
  NodeSet ends;                    // The states in which the rest of the query lets the path end.
  const PageList* hits = nullptr;  // The pages that the word index leaves for its target.
  uint64_t budget;                 // For each algorithm.
  bool tries_all_solutions = true;
};

struct ExtentStart {
  NodeId extent;
  StateId state;  // None if the extent is part of the answer as it is.

  friend auto operator<=>(const ExtentStart&, const ExtentStart&) = default;
};

// The plan that starts `automaton` from these extents.
Access access_from_extents(const ExtentRequest& request, std::vector<ExtentStart> starts,
                           Automaton automaton, const Cost& cost, std::string_view method);

// Nothing if no rewriting is found. What was given up is added to `notes`.
std::optional<Access> extent_access(const ExtentRequest& request, std::vector<std::string>& notes);

// Every minimal solution in words, cheapest first. Throws BudgetSpent.
std::vector<std::string> describe_all_solutions(const ExtentRequest& request);

}  // namespace sitepath
