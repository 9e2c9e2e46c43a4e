// What all the audit's formats say in the same words.
#pragma once

#include <string>
#include <vector>

#include "audit/audit.h"
#include "cli/output/json.h"

namespace sitepath {

// "/guide/gone.html: it answers 404"
std::string finding_message(const Audit& audit, const Finding& finding);

// What the findings of a cause share. A rule of the job has rows that share nothing but its query.
std::string_view cause_subject(const Audit& audit, const Cause& cause);
std::string_view cause_detail(const Audit& audit, const Cause& cause);
// "450 pages", or "3 places on 1 page".
std::string cause_extent(const Cause& cause);

// "Audited 54 pages: 450 errors (3 causes) and 1 warning."
std::string audit_summary(const Audit& audit);

// A line for each thing that was not judged, which starts with the rule's name.
std::vector<std::string> doubt_lines(const Audit& audit);

// The counts, the rules and the doubts, for JSON.
Json::Members audit_members(const Audit& audit);

}  // namespace sitepath
