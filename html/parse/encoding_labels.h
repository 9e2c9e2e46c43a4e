// The encodings of the WHATWG Encoding standard, and the labels by which pages name them.
#pragma once

#include <string_view>

namespace sitepath {

// The standard's name for the encoding, or "" if the label is unknown.
std::string_view encoding_for_label(std::string_view label);

// ICU's name for the converter that matches the standard's encoding best.
const char* converter_for(std::string_view encoding);

}  // namespace sitepath
