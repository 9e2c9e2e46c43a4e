// The candidates that answer a path from the stored views.
#pragma once

#include <span>
#include <vector>

#include "optimizer/candidates.h"
#include "optimizer/sized_query.h"
#include "site/view.h"

namespace sitepath {

// The automaton of each view's path.
std::vector<Automaton> view_automata(std::span<const View> views, const Alphabet& alphabet);

// An exact rewriting of the path over the views, if need be with single links of the graph. Nothing
// if no such rewriting uses a view. `automata` is view_automata() of the same views.
Candidates view_candidates(const SizedQuery& query, size_t path, std::span<const View> views,
                           const std::vector<Automaton>& automata, uint64_t budget);

}  // namespace sitepath
