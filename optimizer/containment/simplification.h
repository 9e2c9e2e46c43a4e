// Makes conjunctive queries simpler before they are compared.
#pragma once

#include "optimizer/containment/canonical.h"

namespace sitepath {

// A check is a comparison that a link's class cannot decide, such as `text ~ "x"`. The procedure
// knows only classes, so it errs on the safe side: it compares a query that has at least the rows
// of the smaller with one that has at most those of the bigger. A "yes" then holds for the real
// ones.

// Lets every link pass the checks, which can only add rows.
void drop_checks(ConjunctiveQuery& query);

// Lets no link pass them, which can only take rows away.
void drop_checked_steps(ConjunctiveQuery& query);

// Turns a step on a text variable into `_`, if the variable is not selected and is met at most once
// in any match. In `select y where $L.y in x` nothing has to equal $L, so any link will do.
void remove_idle_text_variables(ConjunctiveQuery& query);

}  // namespace sitepath
