// From the bytes of a style sheet to what it refers to.
#pragma once

#include <string_view>

#include "html/references.h"

namespace sitepath {

StyleSheet parse_style_sheet(std::string_view url, std::string_view content_type,
                             std::string_view body);

}  // namespace sitepath
