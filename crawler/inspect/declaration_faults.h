// Finds the faults in what a site declares to search engines: its canonical links and its sitemaps.
#pragma once

#include <string>
#include <vector>

#include "crawler/explore/copies.h"
#include "crawler/inspect/fault_list.h"
#include "crawler/inspect/verdicts.h"

namespace sitepath {

struct SitemapEntry {
  uint32_t line;
  UrlId url;
};
struct ReadSitemap {
  std::string url;
  std::vector<SitemapEntry> entries;
};

// `pages` are the real ones.
void add_canonical_faults(const CrawlRecord& crawl, const CopyFinder& copies,
                          const std::vector<UrlId>& pages, FaultList& faults);
void add_sitemap_faults(const CrawlRecord& crawl, const std::vector<ReadSitemap>& sitemaps,
                        FaultList& faults);

}  // namespace sitepath
