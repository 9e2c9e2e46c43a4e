// Reads the [audit] table of a job file.
#pragma once

#include <vector>

#include "pipeline/job.h"
#include "pipeline/toml_file.h"

namespace sitepath {

// A rule may be one of the audit's own, or one of `checks`.
AuditSettings read_audit_settings(const TomlFile& file, const toml::table& table,
                                  const std::vector<CheckRule>& checks);

}  // namespace sitepath
