// A tree as it was worked out. plant_tree() gives it the form in which queries read it.
#pragma once

#include <string>
#include <vector>

#include "graph/graph.h"

namespace sitepath {

struct TreeDraft {
  struct Page {
    PageId page;
    PageId parent = PageId::none();
    Evidence evidence = Evidence::kNone;
    std::string name;
  };

  // Siblings keep this order. Every parent must be among them, and none may lie below itself.
  std::vector<Page> pages;
  PageList archives;
  std::vector<MenuHeading> headings;
};

// Sets the graph's tree, and adds the names to its texts. The graph must not be labelled yet.
void plant_tree(Graph& graph, TreeDraft draft);

}  // namespace sitepath
