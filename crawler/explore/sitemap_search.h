// Finds a site's sitemaps and reads them: those that the job names, those that robots.txt names,
// and sitemap.xml at the top of each start's origin and of its directory. One that is only guessed
// at may be missing. One that is named and cannot be read is a gap.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "crawler/record/scope.h"
#include "crawler/visit.h"
#include "graph/store/crawls.h"

namespace sitepath {

class SitemapSearch {
 public:
  // Both must outlive it.
  SitemapSearch(const ScopeOptions& options, const Scope& scope)
      : options_(options), scope_(scope) {}

  // What is to be fetched, without its `allow_private`, and the pages of the site that were listed.
  struct Step {
    std::vector<Task> tasks;
    std::vector<std::string> pages;
    std::vector<std::string> foreign_pages;  // Out of scope, though they may lead back in.
  };
  // `roots` are the start pages, after their redirects.
  Step begin(const std::vector<std::string>& roots);
  Step record(const Visit& visit);

  // Counts foreign pages that have led back into the site.
  void note_forwarded_pages(size_t count) { listed_ += count; }
  // Whether any sitemap has listed a page of the site.
  bool has_listed_pages() const { return listed_ > 0; }
  void add_problems(std::vector<CrawlNotes::ProblemRow>& problems,
                    std::vector<CoverageGap>& gaps) const;

 private:
  struct Sought {
    bool is_named = false;
    bool is_foreign = false;  // It is on another host, and was not asked for.
    std::string absence;      // Why there is none here, which matters only if it is named.
    std::string fault;        // Why one that may well be here could not be read.
    std::string redirect;
  };

  std::string trouble_with(const Sought& sought) const;
  void seek(const std::string& url, bool is_named, bool may_be_anywhere, Step& step);

  const ScopeOptions& options_;
  const Scope& scope_;
  std::map<std::string, Sought> sought_;
  size_t listed_ = 0;
  std::string first_foreign_page_;  // Listed, but on another origin.
};

}  // namespace sitepath
