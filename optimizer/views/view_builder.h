#pragma once

#include <string>

#include "optimizer/site.h"

namespace sitepath {

constexpr size_t kDefaultViewBudget = 10'000'000;

// The alphabet must know the comparisons in the path. Throws BudgetSpent for more than
// `most_pairs`, from a sample if that is enough to tell.
View build_view(const std::string& name, const std::string& path_text, const Graph& graph,
                size_t most_pairs);

}  // namespace sitepath
