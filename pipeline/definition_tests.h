// The tests on links that occur in a definition. They say which labels it depends on, and which
// comparisons the classes must be split by if it is to be exact.
#pragma once

#include <vector>

#include "graph/store/definitions.h"
#include "query/syntax.h"

namespace sitepath {

// Each is a label's name or a comparison: "not", "and" and "or" are taken apart.
std::vector<Test> simple_tests_in(const SchemaDefinition& schema);
std::vector<Test> simple_tests_in(const IndexDefinition& index);
std::vector<Test> simple_tests_in(const ViewDefinition& view);

// Those of all the schemas, indexes and views.
std::vector<Test> comparisons_in(const Definitions& definitions);

}  // namespace sitepath
