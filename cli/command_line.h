// Reads the command line, and runs the command that it names.
#pragma once

#include <string>
#include <vector>

#include "cli/command.h"

namespace sitepath {

// Returns the exit status. Throws InputError for bad usage.
int run_command(const Command& program, const std::vector<std::string>& words);

}  // namespace sitepath
