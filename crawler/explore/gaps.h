// Works out, once a crawl has ended, what it has not seen of its site.
#pragma once

#include "crawler/explore/findings.h"
#include "crawler/explore/traps.h"

namespace sitepath {

// These two give each address that was not asked for its reason: its family was cut short, which is
// a gap too; or the crawl ran out of room, or only a nofollow page leads to it.
void explain_held(Findings& findings, const Traps& traps, const ScopeOptions& options);
void explain_unvisited(Findings& findings, const Scope& scope);

// Adds the gaps that the findings show by themselves: a site that scripts build, a scope that a
// redirect has narrowed, and addresses that a limit, robots rules or a failure kept from being
// read.
void add_evident_gaps(Findings& findings, const Scope& scope, bool was_rendered);

}  // namespace sitepath
