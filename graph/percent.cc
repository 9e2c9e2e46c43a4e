#include "graph/percent.h"

#include "base/ascii.h"

namespace sitepath {

void append_percent_encoded(std::string& output, std::string_view text, std::string_view set) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  for (const char c : text) {
    const auto byte = static_cast<uint8_t>(c);
    if (is_alphanumeric(c) ||
        (byte > ' ' && byte <= '~' && set.find(c) == std::string_view::npos)) {
      output += c;
    } else {
      output += {'%', kHex[byte >> 4], kHex[byte & 15]};
    }
  }
}

std::string percent_encode(std::string_view text, std::string_view set) {
  std::string encoded;
  append_percent_encoded(encoded, text, set);
  return encoded;
}

std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%' && i + 2 < text.size() && hex_value(text[i + 1]) >= 0 &&
        hex_value(text[i + 2]) >= 0) {
      decoded += static_cast<char>(hex_value(text[i + 1]) * 16 + hex_value(text[i + 2]));
      i += 2;
    } else {
      decoded += text[i];
    }
  }
  return decoded;
}

}  // namespace sitepath
