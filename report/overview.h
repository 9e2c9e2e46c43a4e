// The size of each report, for a first look at a site.
#pragma once

#include "base/table.h"
#include "site/site.h"

namespace sitepath {

// Columns: report, count, finding. The count is of what is wrong, and the finding says it in words.
Table overview(const Site& site);

}  // namespace sitepath
