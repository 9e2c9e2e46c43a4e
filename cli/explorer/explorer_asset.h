// The explorer's page, scripts and styles, compiled into the program. cmake/embed.cmake writes the
// function.
#pragma once

#include <string_view>

namespace sitepath {

// `path` is such as "cli/explorer/assets/main.js". Empty if there is no such file.
std::string_view explorer_asset(std::string_view path);

}  // namespace sitepath
