// A graph as a source gives it: pages in any order, links with repeats. build_graph() numbers the
// pages, merges equal links, and works out depths and directions, in O(m log m).
#pragma once

#include <string>
#include <vector>

#include "base/interner.h"
#include "graph/graph.h"
#include "graph/tree_clues.h"

namespace sitepath {

struct PageDraft {
  uint32_t url;  // In GraphDraft::urls and GraphDraft::values.
  uint16_t status = 0;
  bool internal = true;
  uint32_t document = 0;  // Its row in the word index, or 0.
  PageStanding standing;  // Its `copy_of` is a position in GraphDraft::pages.
};

// Pages are positions in GraphDraft::pages.
struct LinkDraft {
  uint32_t source;
  uint32_t target;
  uint32_t text;
  LinkKind kind;
};

struct GraphDraft {
  bool imported = false;
  std::vector<DeclaredLabel> declared_labels;
  std::vector<PageDraft> pages;  // With distinct URLs.
  Interner urls;
  ValueTable values;  // The recorded fields, and `title` and `content_type`.
  std::vector<LinkDraft> links;
  Interner texts;  // Of the links.
  std::vector<uint32_t> roots;
  std::vector<std::pair<std::string, uint32_t>> aliases;
  std::vector<CoverageGap> gaps;
  // From a page to one that it names without a link, such as a translation. That is no orphan.
  std::vector<std::pair<uint32_t, uint32_t>> mentions;
  TreeClues clues;  // Its `page_at` holds positions in `pages`.
};

// The graph has no tree yet. Any `clues` get those of the draft, with the graph's ids for pages.
Graph build_graph(GraphDraft draft, TreeClues* clues = nullptr);

}  // namespace sitepath
