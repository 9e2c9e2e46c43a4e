// The script that watches a rendered page, which the build puts into the program.
#pragma once

#include <string_view>

namespace sitepath {

// `path` is from the top of the project.
std::string_view page_script(std::string_view path);

}  // namespace sitepath
