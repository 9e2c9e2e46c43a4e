#pragma once

#include <string>
#include <string_view>

#include "graph/store/definitions.h"
#include "schema/written_schema.h"

namespace sitepath {

// Throws InputError, naming `file` and the line.
WrittenSchema parse_schema_file(std::string_view text, const std::string& file);

// Reads and checks the file. The schema is named after it, unless there is a `name`.
SchemaDefinition schema_definition(const std::string& path, const std::string& name);

}  // namespace sitepath
