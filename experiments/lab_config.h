// The synthetic site's job and schema, compiled into the program. cmake/embed.cmake writes the
// function.
#pragma once

#include <string_view>

namespace sitepath {

// `path` is such as "configs/experiments/lab.toml". Empty if there is no such file.
std::string_view lab_config(std::string_view path);

}  // namespace sitepath
