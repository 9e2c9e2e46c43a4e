// What a job says of the audit.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "audit/rules.h"

namespace sitepath {

class TomlFile;

struct CheckRule {
  std::string name;
  std::string query;  // Passes when its answer is empty.
};

// Findings that are not to be reported. A member that is empty fits them all.
struct IgnoredFindings {
  std::string rule;
  std::string page;  // These two are globs.
  std::string target;
};

struct AuditSettings {
  std::map<std::string, Severity, std::less<>> severities;  // By rule, where not the default.
  std::vector<IgnoredFindings> ignored;
  std::vector<CheckRule> checks;
};

// Reads the [[check]] and [audit] tables of a job file.
AuditSettings read_audit_settings(const TomlFile& file);

}  // namespace sitepath
