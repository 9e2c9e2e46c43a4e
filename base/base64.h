// Bytes as text, by RFC 4648 with padding.
#pragma once

#include <string>
#include <string_view>

namespace sitepath {

std::string to_base64(std::string_view bytes);

// Passes over whatever is not a digit of the code.
std::string from_base64(std::string_view text);

}  // namespace sitepath
