// Old links often name a site without its "www", or by http, where the server now forwards them.
// One address of such an origin is asked for. If that leads back into the site, so may the others.
// If not, it may just be a dead link, so the twin of the start page gets the last word.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "crawler/record/known_urls.h"
#include "graph/coverage_gap.h"

namespace sitepath {

class TwinOrigins {
 public:
  // Both must outlive it.
  TwinOrigins(KnownUrls& known, const Scope& scope) : known_(known), scope_(scope) {}

  // Takes the origins from the start URLs, whose redirects must have been followed.
  void begin();

  // Whether the URL, which is not in scope, would be on the site's own origin.
  bool is_twin(std::string_view url) const;

  // Whether to ask for a twin URL now. If not, it waits for the verdict on the first of its origin.
  bool should_ask(UrlId url);
  // Gives the URLs that waited, of each origin that has led back into the site, and the second
  // URL to try of each whose first has not.
  std::vector<UrlId> take_released();

  // Notes a twin URL that a sitemap lists.
  void note_listed(UrlId url) { listed_.push_back(url); }
  // Marks those that have led back in as being in the sitemap, and returns their number. The others
  // are a gap.
  size_t settle_listed(std::vector<CoverageGap>& gaps);
  // Adds a gap for each origin that has URLs which were never asked for.
  void add_gaps(std::vector<CoverageGap>& gaps) const;

  // Makes each twin URL that has not led back in as if it had never been asked for.
  void forget_dead_ends();

 private:
  struct Origin {
    bool forwards = false;
    UrlId first = UrlId::none();
    UrlId second = UrlId::none();
    std::vector<UrlId> waiting;
  };

  bool leads_in(UrlId url) const;

  KnownUrls& known_;
  const Scope& scope_;
  std::vector<UrlId> listed_;
  std::vector<std::string> own_origins_;
  std::map<std::string, Origin, std::less<>> origins_;
};

}  // namespace sitepath
