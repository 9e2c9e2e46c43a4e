// Finds the links, fragments and assets that are at fault, in the real pages and the style sheets.
// Each address is judged once. A page's references are read from the store, and its outline only if
// one of them is at fault.
#pragma once

#include "crawler/inspect/fault_list.h"
#include "crawler/inspect/verdicts.h"

namespace sitepath {

// `pages` are the real ones, in order of URL. A copy may lie in another directory than its
// original, where a relative address leads elsewhere, so `copies` are judged for the errors that no
// page has.
void add_reference_faults(const CrawlRecord& crawl, const std::vector<UrlId>& pages,
                          const std::vector<UrlId>& copies, FaultList& faults);

}  // namespace sitepath
