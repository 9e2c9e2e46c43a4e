// Turns a crawl's findings into the graph that they amount to.
#pragma once

#include "crawler/explore/findings.h"

namespace sitepath {

struct AssembledSite {
  GraphDraft draft;
  CrawlNotes notes;
  size_t held_addresses = 0;
  size_t folded_addresses = 0;
};

// Leaves out what was not admitted. Links are carried past redirects. A URL whose redirects loop
// has no page to stand for it, so it is a node itself.
AssembledSite assemble(Findings findings, const Scope& scope, const ScopeOptions& options);

}  // namespace sitepath
