// Infers a label for each section of the tree, from its name.
#pragma once

#include <vector>

#include "site/labelling.h"

namespace sitepath {

// Adds to `labels`, which holds those inferred from URLs. These keep their names and meanings, and
// one that has a section's name and nearly its pages is marked as that section's.
void add_section_labels(const Graph& graph, std::vector<NamedTest>& labels);

}  // namespace sitepath
