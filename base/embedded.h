// The files of the source tree that are compiled into the program. CMakeLists.txt lists them.
#pragma once

#include <string_view>

namespace sitepath {

// Empty if there is no such file.
std::string_view embedded_file(std::string_view path);

}  // namespace sitepath
