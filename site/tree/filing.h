// Works out the site's tree from all the evidence (docs/tree.md), in time about linear in the
// links.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "graph/tree_clues.h"
#include "graph/tree_draft.h"

namespace sitepath {

// An entry of a job's [tree]: the pages whose URLs are like `pattern` go under the page `parent`.
struct TreeCorrection {
  std::string pattern;
  std::string parent;

  static auto fields(auto& self) { return std::tie(self.pattern, self.parent); }
};

struct Filing {
  TreeDraft tree;
  std::vector<std::string> warnings;  // Of the corrections that could not be made.
};

Filing file_pages(const Graph& graph, const TreeClues& clues,
                  const std::vector<TreeCorrection>& corrections);

}  // namespace sitepath
