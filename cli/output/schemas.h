// The picture of a schema in each form.
#pragma once

#include <string>

#include "cli/output/json.h"
#include "schema/picture.h"

namespace sitepath {

std::string schema_text(const Schema& schema, const SchemaPicture& picture, const Graph& graph);
Json schema_json(const Schema& schema, const SchemaPicture& picture, const Graph& graph);
std::string schema_dot(const Schema& schema, const SchemaPicture& picture, const Graph& graph);
Table schema_edges_table(const SchemaPicture& picture);

}  // namespace sitepath
