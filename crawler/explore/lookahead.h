// Asks for pages before their round has come, so that one slow answer does not leave every
// connection idle. It guesses from what has arrived so far, which depends on timing. That does no
// harm: a page that the rounds never admit is thrown away, so a wrong guess costs a request and
// changes no result.
#pragma once

#include <unordered_set>

#include "crawler/explore/requests.h"

namespace sitepath {

class Lookahead {
 public:
  // All of these must outlive it.
  Lookahead(const ScopeOptions& options, const Scope& scope, Findings& findings, Requests& requests)
      : options_(options), scope_(scope), findings_(findings), requests_(requests) {}

  // Asks for the plain addresses that a page links to, if the page seems to say something new.
  void look_past(UrlId page);

  // Each page that is admitted earns the right to one more guess, and a guess that proves right is
  // free.
  void note_admission(UrlId url);

 private:
  const ScopeOptions& options_;
  const Scope& scope_;
  Findings& findings_;
  Requests& requests_;
  std::unordered_set<uint64_t> seen_phrases_;
  BitSet<UrlId> considered_;
  int64_t guesses_left_ = 500;
};

}  // namespace sitepath
