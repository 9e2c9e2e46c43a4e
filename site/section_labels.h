// Infers named labels from the URLs of a site: one for each folder under the site's top, and one
// for each common file-name prefix among the pages that lie in the top itself. Where one folder
// holds nearly the whole site (/docs/, /en/), the sections inside it get labels too.
#pragma once

#include <vector>

#include "graph/graph.h"
#include "site/labelling.h"

namespace sitepath {

// At most 200, the largest sections first. An imported graph has none.
std::vector<NamedTest> infer_section_labels(const Graph& graph);

// "c-api" gives "CApi", "java.sql" gives "JavaSql", and "3.11" gives "3_11".
std::string camel_case(std::string_view segment);

}  // namespace sitepath
