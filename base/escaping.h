// Text made safe to stand inside other languages. Control codes are written as escapes that a
// reader sees, as in base/unicode.h, since none of these has a harmless way to carry them.
#pragma once

#include <string>
#include <string_view>

namespace sitepath {

// For element content and for attributes in double quotes.
std::string xml_text(std::string_view text);

// With its quotes. A line break in the text breaks the line in the drawing.
std::string dot_string(std::string_view text);

}  // namespace sitepath
