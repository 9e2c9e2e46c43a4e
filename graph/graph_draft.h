// A graph as a source gives it: pages in any order, links with repeats. build_graph() numbers the
// pages, merges equal links, and works out depths and directions, in O(m log m).
#pragma once

#include <string>
#include <vector>

#include "base/interner.h"
#include "graph/graph.h"
#include "graph/tree_clues.h"

namespace sitepath {

// What a page says of itself. All but `words` are numbers in an Interner whose first text is "".
struct PageTexts {
  uint32_t title = 0;
  uint32_t heading = 0;
  uint32_t canonical = 0;
  uint32_t description = 0;
  uint32_t language = 0;
  uint32_t words = 0;
};

struct PageDraft {
  uint32_t url;               // In GraphDraft::urls.
  uint32_t content_type = 0;  // In GraphDraft::page_texts, as are its `texts`.
  PageTexts texts;
  uint16_t status = 0;
  bool internal = true;
  uint32_t document = 0;  // Its row in the word index, or 0.
  PageStanding standing;  // Its `copy_of` is a position in GraphDraft::pages.
  int64_t bytes = PageMeasures::kUnknown;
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
  Interner page_texts = Interner::with_empty_text();
  std::vector<LinkDraft> links;
  Interner texts;  // Of the links.
  std::vector<uint32_t> roots;
  std::vector<std::pair<std::string, uint32_t>> aliases;
  std::vector<Gap> gaps;
  Inspection inspection;
  // From a page to one that it names without a link, such as a translation. That is no orphan.
  std::vector<std::pair<uint32_t, uint32_t>> mentions;
  TreeClues clues;  // Its `page_at` holds positions in `pages`.
};

// A site of up to this many links may hold them twice where that saves time: to sort them by
// counting, and to be inspected while its graph is built.
constexpr size_t kMostLinksHeldTwice = 4'000'000;

// The graph has no tree yet. Any `clues` get those of the draft, with the graph's ids for pages.
Graph build_graph(GraphDraft draft, TreeClues* clues = nullptr);

}  // namespace sitepath
