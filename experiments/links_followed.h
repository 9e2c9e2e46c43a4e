// Fernández and Suciu's Fig. 16: what a path adds to keywords, and the links that plans follow.
#pragma once

#include <string>
#include <vector>

#include "experiments/result.h"
#include "site/site.h"

namespace sitepath {

// A row for each query and written schema, and one for the inferred schema that prunes it best.
ExperimentResult links_followed(const Site& site, const std::vector<std::string>& queries);

// The paper's three queries on the synthetic site, with the published rows.
ExperimentResult figure_16(const Site& lab);

// One query on each line; `#` starts a comment line. Throws InputError, naming the line.
std::vector<std::string> read_queries(const std::string& path, const Site& site);

// For the site's three largest sections, `via tree`, `via down` and on all links.
std::vector<std::string> section_queries(const Site& site);

}  // namespace sitepath
