// What a finished crawl shows to the audit.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "crawler/record/assets.h"
#include "crawler/record/found_links.h"
#include "crawler/record/not_found_page.h"
#include "html/outline.h"
#include "html/references.h"

namespace sitepath {

struct SitemapEntry {
  uint32_t line;
  UrlId url;
};
struct ReadSitemap {
  std::string url;
  std::vector<SitemapEntry> entries;
};

// Reads the parts of a stored document again, for code that does no input or output of its own.
struct DocumentReader {
  std::function<Outline(uint32_t document)> outline;
  std::function<PageReferences(uint32_t document)> references;
  std::function<std::string(uint32_t document)> ids;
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
