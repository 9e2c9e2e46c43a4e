// What `compare` does: containment of two queries in both directions.
#pragma once

#include <optional>
#include <string>

#include "optimizer/containment/counterexample.h"
#include "schema/written_schema.h"
#include "site/site.h"

namespace sitepath {

constexpr uint64_t kDefaultComparisonBudget = 10'000'000;

struct ComparisonRequest {
  std::string left;
  std::string right;
  const Graph* graph = nullptr;  // Whose labels are meant. Without one, names are disjoint labels.
  // To compare single paths over only the graphs that conform to a schema: the graph's own, or one
  // from a file.
  const Schema* schema = nullptr;
  std::optional<WrittenSchema> written_schema;
  uint64_t budget = kDefaultComparisonBudget;  // For each direction.
};

struct Inclusion {
  std::optional<bool> holds;
  std::string reason;                            // The method, or why the answer is unknown.
  std::optional<Counterexample> counterexample;  // For every "no".
};

struct Comparison {
  Inclusion left_in_right;
  Inclusion right_in_left;
};

// Throws InputError for a bad query, or for two whose columns differ in number or kind.
Comparison compare_queries(const ComparisonRequest& request);

}  // namespace sitepath
