// Park and Chung's §6: two-phase pruning beside pruning with post-processing.
#pragma once

#include "experiments/result.h"

namespace sitepath {

ExperimentResult figure_7();  // Linear queries.
ExperimentResult figure_8();  // Branching and cyclic ones.
ExperimentResult table_4();   // The pruned queries.

}  // namespace sitepath
