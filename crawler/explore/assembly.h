// Turns what a crawl has found into the draft of a graph.
#pragma once

#include "crawler/record/found_links.h"
#include "graph/store/crawls.h"

namespace sitepath {

struct AssembledSite {
  GraphDraft draft;
  CrawlNotes notes;
  size_t held_addresses = 0;
  size_t folded_addresses = 0;
};

// Leaves out what was not admitted. Links are carried past redirects. A URL whose redirects loop
// has no page to stand for it, so it is a node itself. The URLs must have been settled, and the
// addresses of the clues are their ids.
AssembledSite assemble(const KnownUrls& known, FoundLinks links, TreeClues clues,
                       const Scope& scope, bool is_folder);

}  // namespace sitepath
