// Finds the conditions that a query can do without. In `select p where a.p in DB, _.p in DB`, the
// second holds wherever the first does.
#pragma once

#include <string>
#include <vector>

#include "query/resolved_query.h"

namespace sitepath {

// Takes out of their blocks the path conditions that the others there imply, where a small budget
// is enough to prove it, and returns their texts.
std::vector<std::string> drop_implied_conditions(ResolvedQuery& query, const Alphabet& alphabet);

}  // namespace sitepath
