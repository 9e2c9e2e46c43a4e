#include "graph/percent.h"

#include <algorithm>

#include "base/ascii.h"

namespace sitepath {
namespace {

// Reads an escape, or else one byte, and moves past it.
char take_byte(std::string_view text, size_t& position) {
  const std::string_view rest = text.substr(position);
  if (rest[0] != '%' || rest.size() < 3 || hex_value(rest[1]) < 0 || hex_value(rest[2]) < 0)
    return text[position++];
  position += 3;
  return static_cast<char>(hex_value(rest[1]) * 16 + hex_value(rest[2]));
}

}  // namespace

void append_percent_encoded(std::string& output, std::string_view text, std::string_view set) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  size_t copied = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const auto byte = static_cast<uint8_t>(c);
    if (is_alphanumeric(c) || (byte > ' ' && byte <= '~' && std::ranges::find(set, c) == set.end()))
      continue;
    output.append(text, copied, at - copied).append({'%', kHex[byte >> 4], kHex[byte & 15]});
    copied = at + 1;
  }
  output.append(text, copied);
}

std::string percent_encode(std::string_view text, std::string_view set) {
  std::string encoded;
  append_percent_encoded(encoded, text, set);
  return encoded;
}

std::string percent_decode(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size();) decoded += take_byte(text, i);
  return decoded;
}

std::string with_normal_escapes(std::string_view text, std::string_view freed) {
  constexpr std::string_view kUnreserved = "-._~";
  constexpr std::string_view kReserved = ":/?#[]@!$&'()*+,;=";
  std::string normal;
  for (size_t i = 0; i < text.size();) {
    const bool was_escaped = text[i] == '%';
    const char c = take_byte(text, i);
    const auto is_in = [c](std::string_view set) { return set.find(c) != std::string_view::npos; };
    if (is_alphanumeric(c) || is_in(kUnreserved) || (!was_escaped && !is_ascii(c)) ||
        is_in(was_escaped ? freed : kReserved)) {
      normal += c;
    } else {
      append_percent_encoded(normal, {&c, 1}, {&c, 1});
    }
  }
  return normal;
}

}  // namespace sitepath
