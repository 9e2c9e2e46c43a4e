#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

// Runs a program from the PATH, without a shell, and returns its standard output. Nothing if there
// is no such program. Throws Unfinished if it fails.
std::optional<std::string> run_filter(const std::vector<std::string>& command,
                                      std::string_view input);

}  // namespace sitepath
