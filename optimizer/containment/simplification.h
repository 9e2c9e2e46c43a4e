// Makes conjunctive queries simpler before they are compared.
#pragma once

#include "optimizer/containment/canonical.h"

namespace sitepath {

// Without its checks the smaller query has more answers, and without its checked steps the bigger
// has fewer, so a "yes" still holds.
void remove_checks(ConjunctiveQuery& query, bool with_their_steps);

// A label variable that is not selected, and is met at most once, is just `_`.
void remove_idle_text_variables(ConjunctiveQuery& query);

}  // namespace sitepath
