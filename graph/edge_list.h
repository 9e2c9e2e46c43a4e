// Reads `source<TAB>label<TAB>target` lines into a graph.
//
// Blank lines, lines without a tab that start with '#', a header row, spaces around a cell, cells
// in double quotes and empty cells at the end of a line are accepted, since spreadsheets write
// them. Three kinds of comment declare what edges cannot:
//
//     #! root NODE
//     #! node NODE
//     #! label NAME [= TEST]
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graph/graph_draft.h"

namespace sitepath {

// In quotes, if it needs them to be read back as it is.
std::string edge_list_cell(std::string_view text);

// Without `roots`, the declared ones are the roots, or else the first source. Throws InputError,
// naming `file` and the line.
GraphDraft parse_edge_list(std::string_view text, const std::vector<std::string>& roots,
                           std::string_view file);

}  // namespace sitepath
