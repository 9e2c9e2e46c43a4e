// Answers and explanations, as text and as JSON.
#pragma once

#include <string>

#include "cli/output/table_format.h"
#include "optimizer/explanation.h"

namespace sitepath {

Json stats_json(const QueryStats& stats);

// {"start": URL, "clicks": [{"text", "to", "backward"}]}
Json path_json(const ClickPath& path, const Graph& graph);

// For each row, its click paths.
Json paths_json(const Answer& answer, const Graph& graph);

// "12 rows; plan index followed 0 links and 57 summary edges in 0.3 ms"
std::string describe_run(size_t rows, const QueryStats& stats);

// The rows, with a last column "path" if the answer has click paths.
Table rows_with_paths(const Answer& answer, const Graph& graph);

// To standard output, and the hints to standard error.
void write_answer(const Answer& answer, const QueryOptions& options, const Graph& graph,
                  Format format);

// One row for each candidate of each path.
Table candidates_table(const Explanation& explanation);
Json::Members explanation_members(const Explanation& explanation);
std::string explanation_text(const Explanation& explanation);

}  // namespace sitepath
