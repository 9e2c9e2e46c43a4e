// The forms in which an audit is written.
#pragma once

#include <string>

#include "audit/audit.h"

namespace sitepath {

// An audit for people to read on a terminal or in a log: one entry for each cause, the worst first.

// Without `shows_all`, it has only a few places of each cause, and the first causes of each rule.
std::string audit_text(const Audit& audit, bool shows_all, bool is_styled);

// An audit in the formats that CI services read.

// A test for each rule. One with warnings fails only if those fail the audit.
std::string audit_junit(const Audit& audit, bool warnings_fail);

// SARIF 2.1.0.
std::string audit_sarif(const Audit& audit);

// GitHub's workflow commands, which it shows as annotations.
std::string audit_annotations(const Audit& audit);

// An audit as one HTML file that can be mailed. It has no scripts and loads nothing, so it shows
// the same wherever it is opened.
std::string audit_html(const Audit& audit);

}  // namespace sitepath
