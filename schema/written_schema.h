// A schema that a user wrote.
#pragma once

#include <string>
#include <vector>

#include "schema/schema.h"

namespace sitepath {

// The test of an edge for the links that pass none of the schema's other tests.
constexpr std::string_view kOtherLinks = "other";

struct WrittenSchema {
  std::string root;
  std::string via;
  std::vector<WrittenEdge> edges;
};

// The alphabet must know the comparisons in the schema's tests. Throws InputError for an unknown
// label.
SchemaShape shape_of(const WrittenSchema& written, const Alphabet& alphabet);

// Throws InputError, naming the edges, if two that leave a state for different ones can take the
// same link; and Refuted if the graph does not conform.
Schema check_schema(const std::string& name, const WrittenSchema& written, const Graph& graph);

}  // namespace sitepath
