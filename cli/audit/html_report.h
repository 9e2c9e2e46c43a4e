// An audit as one HTML file that can be mailed. It has no scripts and loads nothing, so it shows
// the same wherever it is opened.
#pragma once

#include <string>

#include "audit/audit.h"

namespace sitepath {

std::string audit_html(const Audit& audit);

}  // namespace sitepath
