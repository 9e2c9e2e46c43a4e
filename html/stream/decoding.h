// Resolves character references and line breaks, as the HTML standard's tokenizer does.
#pragma once

#include <string>
#include <string_view>

namespace sitepath {

// Where the text stands. In the value of an attribute, "&copy=1" is no reference, and in a script
// or a style sheet nothing is.
enum class TextPlace { kText, kValue, kRaw };

// Overwrites `decoded`. It may run gumbo (see gumbo_reader.h), and may throw Unsure.
void decode_text(std::string_view written, TextPlace place, std::string& decoded);

}  // namespace sitepath
