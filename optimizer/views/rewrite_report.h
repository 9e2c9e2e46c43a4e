// What `rewrite` does.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"

namespace sitepath {

struct NamedPath {
  std::string name;
  std::string path;
};

constexpr uint64_t kDefaultRewritingBudget = 10'000'000;

struct RewriteRequest {
  std::string path;
  std::vector<NamedPath> views;
  const Graph* graph = nullptr;  // Whose labels are meant. Without one, names are disjoint labels.
  uint64_t budget = kDefaultRewritingBudget;
};

struct RewriteReport {
  std::optional<std::string> rewriting;  // Over the views' names; nothing if it would be empty.
  bool is_exact = false;

  // If it is not exact.
  std::optional<std::string> missed;   // A path of the query that it lacks.
  std::vector<NamedPath> added;        // Single links that would make it exact,
  std::optional<std::string> partial;  // and the rewriting with them.

  std::vector<std::string> notes;
};

// Throws InputError for a bad path, and BudgetSpent.
RewriteReport rewrite_path(const RewriteRequest& request);

}  // namespace sitepath
