// Works out, once a crawl has ended, what it has not seen of its site.
#pragma once

#include "crawler/explore/findings.h"

namespace sitepath {

constexpr const char* kOnlyBehindNofollow =
    "only pages that ask robots not to follow their links lead to it";

// Adds the gaps that the findings show by themselves: a site that scripts build, a scope that a
// redirect has narrowed, and addresses that a limit, robots rules or a failure kept from being
// read.
void add_evident_gaps(Findings& findings, const Scope& scope, bool was_rendered);

}  // namespace sitepath
