// The findings that a crawl's graph shows: gaps in the crawl itself, orphans, and titles.
#pragma once

#include <string_view>

#include "report/audit/audit.h"

namespace sitepath {

// The place in Audit::rules of one of the audit's own rules.
size_t number_of_rule(std::string_view name);

void add_gap_findings(Audit& audit);
void add_page_findings(Audit& audit);

}  // namespace sitepath
