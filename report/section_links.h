// Which other parts of the site a section links to, and which link to it.
#pragma once

#include <vector>

#include "graph/graph.h"

namespace sitepath {

struct SectionLinks {
  PageId section;
  size_t links;
};

enum class Way { kOut, kIn };

// The most links first. Only links in the pages' content count, since menus join everything. The
// other end counts for the largest section that holds it and not `top`.
std::vector<SectionLinks> links_of_section(const Graph& graph, PageId top, Way way);

}  // namespace sitepath
