// Groups the findings of an audit by what its owner would change to mend them.
#pragma once

#include "audit/audit.h"

namespace sitepath {

// Fills in the causes, and puts the findings in their order.
void group_by_cause(Audit& audit);

}  // namespace sitepath
