// Learns what a site shows for an address that it does not have, by asking for one. Many answer 200
// with an apology or with their start page, or redirect there, so a dead link looks alive.
#pragma once

#include <optional>
#include <string>

#include "crawler/record/known_urls.h"

namespace sitepath {

class NotFoundPage {
 public:
  // Both must outlive it.
  NotFoundPage(const Scope& scope, const KnownUrls& known) : scope_(scope), known_(known) {}

  // The first request, and then one for each of its redirects. `outline` may be null.
  std::optional<Task> begin();
  std::optional<Task> record(const Visit& visit, const Outline* outline);

  // Whether the site answers an unknown address with a page, and so with no error.
  bool is_page() const { return is_page_; }
  // Whether a link to `linked`, which ends at the page `reached`, gets what any unknown address
  // gets. If that is a page in its own right, such as the start page, its own addresses are sound.
  bool is_shown_for(UrlId linked, UrlId reached) const;

  // Whether a page that it is not shown for has its title and heading, so that it may be.
  bool resembles(UrlId page) const;

  // Why dead links may go unnoticed, or "".
  const std::string& doubt() const { return doubt_; }
  // Why some of them may, or "".
  const std::string& partial_doubt() const { return partial_doubt_; }

 private:
  std::vector<UrlId> pages_to_ask_beside();
  void learn(const Visit& visit, const Outline& outline);

  const Scope& scope_;
  const KnownUrls& known_;
  std::vector<std::string> asked_;       // The unknown address, and the hops of its redirects.
  std::vector<std::string> sound_keys_;  // Of twin_key().
  bool is_page_ = false;
  // These are set if its content tells dead links from others.
  std::string title_;  // Unless a root has it too.
  std::string heading_;
  uint64_t identity_ = 0;
  uint64_t gist_ = 0;
  std::string doubt_;
  std::string partial_doubt_;
};

}  // namespace sitepath
