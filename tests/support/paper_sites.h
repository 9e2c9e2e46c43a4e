// Small sites with the schemas of the papers' examples, each stored under the name "paper".
#pragma once

#include "schema/written_schema.h"
#include "tests/support/sites.h"

namespace sitepath {

// `edges` is such as "s1 a s2, s2 b|c s3". The root is the first state.
WrittenSchema schema_of(std::string_view edges);
Site site_with(std::string_view graph, std::string_view schema,
               const std::vector<AnyDefinition>& labels = {});

// Overlaps by which no two extents meet. With them, our pruning rules are the published ones.
Lists<NodeId> disjoint_extents(const Schema& schema);

// Fernández and Suciu. In both, Dept is a label made of others.
Site figure_2a();
Site figure_3();

// Whether two queries of one path each have equivalent paths.
bool same_paths(const Site& site, const std::string& a, const std::string& b);

}  // namespace sitepath
