// From the text of a query to its rows.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "base/bounds.h"
#include "base/table.h"
#include "optimizer/execution/route.h"
#include "optimizer/planner.h"
#include "query/click_path.h"

namespace sitepath {

struct QueryOptions {
  PlanOptions plan;
  // The first rows in the answer's order, whatever the plan.
  size_t limit = std::numeric_limits<size_t>::max();
  bool count_only = false;
  // Whether the search goes on past the limit, so that Answer::count is of all the rows.
  bool counts_all = false;
  bool with_paths = false;
  double timeout_seconds = std::numeric_limits<double>::infinity();
  size_t memory_bytes = 2'000'000'000;

  Bounds bounds() const { return {timeout_seconds, memory_bytes}; }
};

struct QueryStats {
  Technique plan = Technique::kNaive;
  uint64_t edges = 0;          // Distinct links of the graph, and edges of its tree, followed.
  uint64_t summary_edges = 0;  // The same for schemas, indexes and views.
  double plan_ms = 0;
  double run_ms = 0;
};

struct Answer {
  Table rows;  // Without rows, if only counted.
  size_t count = 0;
  std::vector<ColumnType> types;  // By column.
  // By column and row: the pages whose URLs `rows` shows. Empty for a column of another type.
  std::vector<PageList> pages;
  std::vector<std::vector<ClickPath>> paths;  // By row, if asked for.
  QueryStats stats;
  std::vector<Route::Work> work;  // Like plan.paths.
  std::vector<std::string> hints;
  Plan plan;

  // Those of type kPage.
  std::vector<size_t> page_columns() const;
};

// Throws InputError for a bad query. Throws Unfinished on Ctrl-C, or if any stage from parsing to
// the click paths passes the options' bounds.
Answer run_query(const Site& site, std::string_view text, const QueryOptions& options = {});

}  // namespace sitepath
