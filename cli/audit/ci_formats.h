// An audit in the formats that CI services read.
#pragma once

#include <string>

#include "audit/audit.h"

namespace sitepath {

// A test for each rule. One with warnings fails only if those fail the audit.
std::string audit_junit(const Audit& audit, bool warnings_fail);

// SARIF 2.1.0.
std::string audit_sarif(const Audit& audit);

// GitHub's workflow commands, which it shows as annotations.
std::string audit_annotations(const Audit& audit);

}  // namespace sitepath
