// The prompt of `sitepath query`.
#pragma once

#include <functional>
#include <string>

#include "optimizer/engine.h"

namespace sitepath {

using AnswerQuery = std::function<void(const std::string& query, const QueryOptions& options)>;

// Reads a query from each line of standard input, to its end: on a terminal with editing, history
// and completion. Elsewhere the exit status is that of the last line that failed.
int run_prompt(const Site& site, QueryOptions options, const AnswerQuery& answer);

}  // namespace sitepath
