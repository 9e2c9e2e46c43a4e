// All that a crawl has learnt, by URL, and the graph that it amounts to.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "base/interner.h"
#include "crawler/explore/scope.h"
#include "crawler/visit.h"
#include "graph/graph_draft.h"
#include "graph/store/crawls.h"

namespace sitepath {

using UrlId = Id<struct UrlTag>;

struct Finding {
  bool is_admitted = false;  // It has been, or is being, visited; or it was turned down for good.
  bool is_start = false;     // A start URL, or a hop of its redirects.
  bool is_listed = false;    // By a sitemap, a folder or an archive.
  bool was_retried = false;
  bool has_scripts = false;
  uint16_t status = 0;
  uint32_t clicks = 0;  // On the way by which it was found.
  uint32_t hops = 0;
  UrlId redirect = UrlId::none();
  uint32_t content_type = 0;
  uint32_t document = 0;
  uint64_t content_hash = 0;
  std::string title;
  std::string canonical;
  Problem problem;
};

struct Findings {
  Interner urls;
  std::deque<Finding> by_url;
  Interner content_types;
  Interner texts;
  std::vector<LinkDraft> links;  // Between UrlIds.
  std::vector<UrlId> starts;
  std::vector<CrawlNotes::Problem> other_problems;

  Findings() { content_types.intern(""); }
  UrlId intern(std::string_view url);

  // Where the redirects from a URL end; none if they loop.
  UrlId destination(UrlId url) const;
};

struct AssembledSite {
  GraphDraft draft;
  CrawlNotes notes;
};

// Links are carried past redirects. A URL whose redirects loop has no page to stand for it, so it
// is a node itself.
AssembledSite assemble(Findings findings, const Scope& scope);

}  // namespace sitepath
