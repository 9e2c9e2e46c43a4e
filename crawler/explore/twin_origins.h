// Old links often name a site without its "www", or by http, where the server now forwards them.
// One address of such an origin is asked for. If that leads back into the site, so may the others.
// If not, it may just be a dead link, so the twin of the start page gets the last word.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "crawler/explore/findings.h"

namespace sitepath {

class TwinOrigins {
 public:
  // Both must outlive it.
  TwinOrigins(Findings& findings, const Scope& scope) : findings_(findings), scope_(scope) {}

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
  size_t settle_listed();
  // Adds a gap for each origin that has URLs which were never asked for.
  void add_gaps();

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

  Findings& findings_;
  const Scope& scope_;
  std::vector<UrlId> listed_;
  std::vector<std::string> own_origins_;
  std::map<std::string, Origin, std::less<>> origins_;
};

}  // namespace sitepath
