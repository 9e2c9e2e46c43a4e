// An audit for people to read on a terminal or in a log: one entry for each cause, the worst first.
#pragma once

#include <string>

#include "audit/audit.h"

namespace sitepath {

// Without `shows_all`, it has only a few places of each cause, and the first causes of each rule.
std::string audit_text(const Audit& audit, bool shows_all, bool is_styled);

}  // namespace sitepath
