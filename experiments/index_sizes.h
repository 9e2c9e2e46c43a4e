// Milo and Suciu's Table 1: the sizes of graphs and of their 1- and 2-indexes, in non-leaf nodes.
#pragma once

#include "experiments/result.h"
#include "site/site.h"

namespace sitepath {

// For one site, `via down` and on all links.
ExperimentResult index_sizes(const Site& site);

// The published rows, generated bibliographies of growing size, and the synthetic site.
ExperimentResult table_1(const Site& lab);

}  // namespace sitepath
