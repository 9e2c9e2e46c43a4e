// Asks for pages before their round has come, so that one slow answer does not leave every
// connection idle. It guesses from what has arrived so far, which depends on timing. That does no
// harm: a page that the rounds never admit is thrown away, so a wrong guess costs a request and
// changes no result.
#pragma once

#include <unordered_set>

#include "crawler/explore/leads.h"
#include "crawler/explore/requests.h"
#include "crawler/record/scope.h"
#include "graph/graph_draft.h"

namespace sitepath {

class Lookahead {
 public:
  // All of these must outlive it.
  Lookahead(const ScopeOptions& options, const Scope& scope, const Interner& urls,
            ByUrl<LeadState>& states, Requests& requests)
      : options_(options), scope_(scope), urls_(urls), states_(states), requests_(requests) {}

  // Asks for the plain addresses that a page links to, if the page seems to say something new.
  void look_past(UrlId page, std::span<const uint32_t> phrases, std::span<const LinkDraft> links);

  // Each page that is admitted earns the right to one more guess, and a guess that proves right is
  // free.
  void note_admission(UrlId url);

 private:
  const ScopeOptions& options_;
  const Scope& scope_;
  const Interner& urls_;
  ByUrl<LeadState>& states_;
  Requests& requests_;
  std::unordered_set<uint64_t> seen_phrases_;
  BitSet<UrlId> considered_;
  int64_t guesses_left_ = 500;
};

}  // namespace sitepath
