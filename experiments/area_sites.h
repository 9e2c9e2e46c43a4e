// Seeded sites made of areas whose pages link to each other in cycles, and never back up.
#pragma once

#include <string>
#include <vector>

#include "experiments/result.h"

namespace sitepath {

struct AreaSite {
  std::string edges;  // An edge list. Links inside an area are "more", "up" and "also".
  std::vector<std::string> areas;  // Each is the label of the one link into its area.
};

AreaSite area_site(unsigned seed);

// For each seed, the links that `*.AREA.*` follows when pruned by the inferred schema, beside the
// ideal.
ExperimentResult pruning_of_areas(const std::vector<unsigned>& seeds);

}  // namespace sitepath
