#pragma once

#include <string>

#include "cli/command.h"

namespace sitepath {

// `path` is how the command is called, such as "sitepath schema add".
std::string usage_of(const Command& command, const std::string& path);
std::string help_text(const Command& command, const std::string& path);

}  // namespace sitepath
