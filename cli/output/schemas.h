// The picture of a schema in each form.
#pragma once

#include <string>

#include "cli/output/json.h"
#include "schema/picture.h"
#include "site/site.h"

namespace sitepath {

// Which schema to show, and how.
struct SchemaChoice {
  std::string name;     // Empty for the site's main schema.
  bool coarse = false;  // One state for each of the largest sections, and only the main edges.
};

// Throws InputError if the site has no such schema.
Schema chosen_schema(const Site& site, const SchemaChoice& choice);

struct ShownSchema {
  Schema schema;
  SchemaPicture picture;
};
ShownSchema shown_schema(const Site& site, const SchemaChoice& choice);

std::string schema_text(const Schema& schema, const SchemaPicture& picture, const Graph& graph);
Json schema_json(const Schema& schema, const SchemaPicture& picture, const Graph& graph);
std::string schema_dot(const Schema& schema, const SchemaPicture& picture, const Graph& graph);
Table schema_edges_table(const SchemaPicture& picture);

}  // namespace sitepath
