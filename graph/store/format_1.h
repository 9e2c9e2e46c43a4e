// All that is known of format 1, which sitepath 1.0 wrote. A reader translates what it needs and
// leaves the file as it is. A writer migrates the file first.
//
// Format 1 differs from format 2 chiefly in three ways. The header of a structure holds its members
// in a fixed order and without names; a definition is a row of texts whose meaning depends on its
// kind; and no record has its version beside it. It has larger chunks, and no references, ids, tree
// or assets. The chunks and rows that it has stay as they are.
#pragma once

#include <string_view>
#include <vector>

#include "graph/store/definitions.h"
#include "graph/store/directory.h"

namespace sitepath {

bool is_format_1(const Database& database);

// The directories of a crawl's structures of one kind that could be built, in order of name.
std::vector<Directory> format_1_directories(const Database& database, int64_t crawl,
                                            std::string_view kind);

Definitions format_1_definitions(const Database& database);

// Rewrites the headers and the definitions, inside the caller's transaction. Nothing large is
// copied, so it needs little time or room, however big the file.
void migrate_from_format_1(const Database& database);

}  // namespace sitepath
