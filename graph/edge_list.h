// Reads `source<TAB>label<TAB>target` lines into a graph.
//
// Blank lines, lines without a tab that start with '#', a header row, spaces around a cell, cells
// in double quotes and empty cells at the end of a line are accepted, since spreadsheets write
// them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graph/graph_draft.h"

namespace sitepath {

// Without `roots`, the first source is the root. Throws InputError, naming `file` and the line.
GraphDraft parse_edge_list(std::string_view text, const std::vector<std::string>& roots,
                           std::string_view file);

}  // namespace sitepath
