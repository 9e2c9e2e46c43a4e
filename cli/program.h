#pragma once

#include <string>
#include <vector>

#include "cli/context.h"

namespace sitepath {

// The whole tree of commands. They write their shared options to `context`.
Command make_program(Context& context);

// Runs a command line, without the program's name, and gives the exit status.
int run_program(const std::vector<std::string>& words);

}  // namespace sitepath
