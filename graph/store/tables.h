// The tables and SQL views of a database. docs/format.md says what each holds.
#pragma once

#include "graph/store/database.h"

namespace sitepath {

// Fills an empty file.
void create_tables(const Database& database);

// Creates just those that format 1 did not have, or had in another shape.
void create_tables_of_format_2(const Database& database);

}  // namespace sitepath
