// Follows up what a crawl's pages refer to, once the pages are done: it asks for their assets and
// for an unknown address, and at the end judges every reference. Like the Exploration that owns it,
// it does no input or output, and what it asks for follows from the site alone.
#pragma once

#include <vector>

#include "crawler/explore/copies.h"
#include "crawler/inspect/assets.h"
#include "crawler/inspect/declaration_faults.h"
#include "crawler/inspect/not_found_page.h"

namespace sitepath {

class Inspector {
 public:
  // All of these must outlive it.
  Inspector(const ScopeOptions& options, const Listing& listing, const Scope& scope,
            Findings& findings, const CopyFinder& copies, const DocumentReader& documents,
            bool has_secrets)
      : findings_(findings),
        copies_(copies),
        assets_(options, scope, findings, has_secrets),
        not_found_(scope, findings),
        crawl_{options, listing, scope, findings, documents, assets_, not_found_} {}
  Inspector(const Inspector&) = delete;
  Inspector& operator=(const Inspector&) = delete;

  void note_page(UrlId page, const Outline& outline);
  void note_sitemap(const Visit& visit);

  // To be called whenever all earlier tasks have their answers. There are none when all is done.
  std::vector<Task> next_round();
  static bool owns(const Task& task);
  void record(const Visit& visit, const Outline* outline);

  // The copies must have been marked, and each address that was not visited given its reason.
  Inspection inspect() const;
  std::vector<CrawlNotes::Asset> asset_rows() const { return assets_.rows(); }

 private:
  void begin();
  void add_doubts(const std::vector<UrlId>& pages, FaultList& faults) const;
  void want_status_unless_known(std::string_view url);

  Findings& findings_;
  const CopyFinder& copies_;
  Assets assets_;
  NotFoundPage not_found_;
  CrawlRecord crawl_;
  std::vector<ReadSitemap> sitemaps_;
  bool has_begun_ = false;
  std::optional<Task> next_unknown_;
};

}  // namespace sitepath
