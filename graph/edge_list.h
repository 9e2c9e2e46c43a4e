// Reads `source<TAB>label<TAB>target` lines, or the same as CSV, into a graph.
//
// Blank lines, comments that start with '#', a title, a header row and further columns are
// accepted, since spreadsheets write them. Three kinds of comment declare what edges cannot:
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

struct EdgeList {
  GraphDraft draft;
  std::vector<std::string> warnings;  // About what was left out, or may not be as it was meant.
};

// Without `roots`, the declared ones are the roots, or else the first source. Throws InputError,
// naming `file` and the line.
EdgeList parse_edge_list(std::string_view text, const std::vector<std::string>& roots,
                         std::string_view file);

}  // namespace sitepath
