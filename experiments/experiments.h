// The papers' experiments, and the sites that they are run on. Each has a file of its own.
#pragma once

#include <string>
#include <vector>

#include "experiments/result.h"
#include "site/site.h"

namespace sitepath {

// A synthetic research lab's site, in the shape of Fernández and Suciu's Fig. 2(a). Its numbers of
// pages and links are those of their site; nothing else is taken from their results.

// Writes the HTML to `folder`/lab, and crawls it to `folder`/lab.db, with the labels and the
// schema "written" of configs/experiments. The site is the same every time.
Site crawl_lab_site(const std::string& folder);

// Seeded sites made of areas whose pages link to each other in cycles, and never back up.
struct AreaSite {
  std::string edges;  // An edge list. Links inside an area are "more", "up" and "also".
  std::vector<std::string> areas;  // Each is the label of the one link into its area.
};

AreaSite area_site(unsigned seed);

// For each seed, the links that `*.AREA.*` follows when pruned by the inferred schema, beside the
// ideal.
ExperimentResult pruning_of_areas(const std::vector<unsigned>& seeds);

// Fernández and Suciu's Fig. 16: what a path adds to keywords, and the links that plans follow.

// A row for each query and written schema, and one for the inferred schema that prunes it best.
ExperimentResult links_followed(const Site& site, const std::vector<std::string>& queries);

// The paper's three queries on the synthetic site, with the published rows.
ExperimentResult figure_16(const Site& lab);

// One query on each line; `#` starts a comment line. Throws InputError, naming the line.
std::vector<std::string> read_queries(const std::string& path, const Site& site);

// For the site's three largest sections, `via tree`, `via down` and on all links.
std::vector<std::string> section_queries(const Site& site);

// Milo and Suciu's Table 1: the sizes of graphs and of their 1- and 2-indexes, in non-leaf nodes.

// For one site, `via down` and on all links.
ExperimentResult index_sizes(const Site& site);

// The published rows, generated bibliographies of growing size, and the synthetic site.
ExperimentResult table_1(const Site& lab);

// Park and Chung's §6: two-phase pruning beside pruning with post-processing.
ExperimentResult figure_7();  // Linear queries.
ExperimentResult figure_8();  // Branching and cyclic ones.
ExperimentResult table_4();   // The pruned queries.

}  // namespace sitepath
