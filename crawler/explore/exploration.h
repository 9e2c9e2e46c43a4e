// Decides which URLs a crawl visits. It does no input or output: tasks go out and visits come in.
//
// A crawl has three stages: the start URLs and their redirects, which fix the scope; all that
// links lead to; and what only sitemaps or a listing know of. With a limit on pages or depth, links
// are followed a level at a time, in order of URL, so that the result does not depend on timing.
#pragma once

#include <deque>
#include <set>
#include <string>
#include <vector>

#include "base/error.h"
#include "crawler/explore/findings.h"
#include "crawler/html/outline.h"

namespace sitepath {

// The site is in no state to be published.
class CrawlRejected : public Unfinished {
 public:
  using Unfinished::Unfinished;
};

class Exploration {
 public:
  Exploration(ScopeOptions options, Listing listing);
  Exploration(const Exploration&) = delete;
  Exploration& operator=(const Exploration&) = delete;

  // Throws CrawlRejected if a start page has failed.
  std::vector<Task> take();
  // `outline` is that of `document`, or null if the visit gave none.
  void record(const Visit& visit, uint32_t document, const Outline* outline);

  bool is_finished() const { return stage_ == Stage::kDone; }
  size_t waiting() const { return outstanding_ + level_.size() + next_level_.size(); }

  // Whether the start pages run scripts and link to nothing in scope. Valid once finished.
  bool seems_to_need_scripts() const;

  AssembledSite finish() { return assemble(std::move(findings_), scope_); }

 private:
  enum class Stage { kStarts, kLinks, kListed, kDone };
  struct Candidate {
    UrlId url;
    uint32_t clicks;
    bool found_on_query_page;
  };

  bool goes_by_levels() const {
    return stage_ == Stage::kStarts || options_.max_pages || options_.max_depth;
  }
  bool has_room() const { return !options_.max_pages || pages_ < *options_.max_pages; }

  void advance();
  void fix_scope();
  void begin_listed();
  void explain_unvisited();

  void offer(const Candidate& candidate);
  void offer_listed(const std::string& url);
  void offer_sitemap(std::string_view url);
  void admit(const Candidate& candidate, uint32_t hops = 0);
  void issue(Task::Kind kind, const std::string& url, bool allow_private);
  bool allows_private(std::string_view url) const;

  void record_sitemap(const Visit& visit);
  void record_redirect(UrlId from, const Visit& visit, const std::string& target);
  void record_links(UrlId from, const Outline& outline);

  ScopeOptions options_;
  Listing listing_;
  Scope scope_;
  Findings findings_;
  Stage stage_ = Stage::kStarts;

  std::vector<Task> ready_;
  size_t outstanding_ = 0;
  size_t pages_ = 0;
  std::deque<Candidate> level_;
  std::vector<Candidate> next_level_;
  std::set<std::string> sitemaps_;
  std::set<std::string, std::less<>> private_start_hosts_;
  bool has_public_start_ = false;
};

}  // namespace sitepath
