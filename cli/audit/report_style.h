// The style sheet of the HTML report, which the build puts into the program.
#pragma once

#include <string_view>

namespace sitepath {

// `path` is from the top of the project.
std::string_view report_style(std::string_view path);

}  // namespace sitepath
