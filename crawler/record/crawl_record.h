// What a finished crawl shows to the audit.
#pragma once

#include <string>
#include <vector>

#include "crawler/record/assets.h"
#include "crawler/record/document_reader.h"
#include "crawler/record/found_links.h"
#include "crawler/record/not_found_page.h"

namespace sitepath {

struct SitemapEntry {
  uint32_t line;
  UrlId url;
};
struct ReadSitemap {
  std::string url;
  std::vector<SitemapEntry> entries;
};

// Its copies have been marked, and its URLs settled.
struct CrawlRecord {
  const ScopeOptions& options;
  const Inventory& inventory;
  const Scope& scope;
  const KnownUrls& known;
  const OutlineTargets& targets;
  const DocumentReader& documents;
  const Assets& assets;
  const NotFoundPage& not_found;
  const std::vector<ReadSitemap>& sitemaps;
};

}  // namespace sitepath
