// The part of the audit that is done at the end of a crawl, while all that it has learnt is at
// hand.
#pragma once

#include <vector>

#include "crawler/record/crawl_record.h"
#include "graph/inspection.h"

namespace sitepath {

// What the finders of that part are given.
struct InspectedCrawl : CrawlRecord {
  // Both are in order of URL. Neither has a page that only shows what any unknown address does.
  std::vector<UrlId> pages;  // The real ones.
  std::vector<UrlId> copies;
};

Inspection inspect_crawl(const CrawlRecord& record);

}  // namespace sitepath
