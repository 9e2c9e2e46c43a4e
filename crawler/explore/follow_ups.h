// Asks for what the audit needs beside the pages, once those are done: their assets, the addresses
// that they declare, and one that should not exist. Like the Exploration that owns it, it does no
// input or output, and what it asks for follows from the site alone.
#pragma once

#include <vector>

#include "crawler/explore/leads.h"
#include "crawler/record/crawl_record.h"

namespace sitepath {

class FollowUps {
 public:
  // All of these must outlive it.
  FollowUps(const ScopeOptions& options, const Scope& scope, KnownUrls& known,
            const FoundLinks& links, const ByUrl<LeadState>& states, bool has_secrets)
      : options_(options),
        scope_(scope),
        known_(known),
        links_(links),
        states_(states),
        assets_(options, scope, known, has_secrets),
        not_found_(scope, known) {}

  void note_page(UrlId page, const Outline& outline);
  void note_sitemap(const Visit& visit);

  // To be called whenever all earlier tasks have their answers. There are none when all is done.
  std::vector<Task> next_round();
  static bool owns(const Task& task);
  void record(const Visit& visit, const Outline* outline);

  const Assets& assets() const { return assets_; }
  const NotFoundPage& not_found() const { return not_found_; }
  const std::vector<ReadSitemap>& sitemaps() const { return sitemaps_; }

 private:
  void begin();
  void want_status_unless_known(std::string_view url);

  const ScopeOptions& options_;
  const Scope& scope_;
  KnownUrls& known_;
  const FoundLinks& links_;
  const ByUrl<LeadState>& states_;
  Assets assets_;
  NotFoundPage not_found_;
  std::vector<ReadSitemap> sitemaps_;
  bool has_begun_ = false;
  std::optional<Task> next_unknown_;
};

}  // namespace sitepath
