// The standard rules, compiled into the program. cmake/embed.cmake writes the function.
#pragma once

#include <string_view>

namespace sitepath {

// `path` is such as "configs/checks.toml". Empty if there is no such file.
std::string_view audit_config(std::string_view path);

}  // namespace sitepath
