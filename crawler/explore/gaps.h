// Works out, once a crawl has ended, what it has not seen of its site.
#pragma once

#include "crawler/explore/leads.h"
#include "crawler/explore/traps.h"
#include "crawler/record/found_links.h"

namespace sitepath {

// These two give each address that was not asked for its reason: its family was cut short, which is
// a gap too; or the crawl ran out of room, or only a nofollow page leads to it.
void explain_held(KnownUrls& known, const Traps& traps, const ScopeOptions& options,
                  std::vector<CoverageGap>& gaps);
void explain_unvisited(KnownUrls& known, const FoundLinks& links, const ByUrl<LeadState>& states,
                       const Scope& scope);

// Adds the gaps that the answers show by themselves: a site that scripts build, a scope that a
// redirect has narrowed, and addresses that a limit, robots rules or a failure kept from being
// read.
void add_evident_gaps(const KnownUrls& known, const FoundLinks& links, const Scope& scope,
                      bool was_rendered, std::vector<CoverageGap>& gaps);

}  // namespace sitepath
