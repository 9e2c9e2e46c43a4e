// Reads the [[check]] and [audit] tables of a job file.
#pragma once

#include "audit/settings.h"
#include "base/toml_file.h"

namespace sitepath {

AuditSettings read_audit_settings(const TomlFile& file);

}  // namespace sitepath
