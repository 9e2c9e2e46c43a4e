#include "base/ascii.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/byte_runs.h"

namespace sitepath {

size_t ascii_length(std::string_view text) {
  return first_where(text, 0, [](char c) { return !is_ascii(c); });
}

size_t printable_ascii_length(std::string_view text) {
  return first_where(text, 0, [](char c) { return static_cast<uint8_t>(c - ' ') > '~' - ' '; });
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

bool starts_with_ignoring_case(std::string_view text, std::string_view lower_prefix) {
  return std::ranges::equal(text.substr(0, lower_prefix.size()), lower_prefix,
                            [](char a, char b) { return to_lower(a) == b; });
}

bool equals_ignoring_case(std::string_view text, std::string_view lower) {
  return text.size() == lower.size() && starts_with_ignoring_case(text, lower);
}

std::string_view trim(std::string_view text, std::string_view characters) {
  const size_t first = text.find_first_not_of(characters);
  if (first == std::string_view::npos) return text.substr(0, 0);
  return text.substr(first, text.find_last_not_of(characters) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::vector<std::string_view> tokens(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  const auto is_separator = [&](char c) { return std::ranges::count(separators, c) > 0; };
  for (const char* end = text.begin(); end != text.end();) {
    const char* begin = std::find_if_not(end, text.end(), is_separator);
    end = std::find_if(begin, text.end(), is_separator);
    if (begin != end) pieces.emplace_back(begin, end);
  }
  return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (const std::string& piece : pieces) {
    if (&piece != pieces.data()) text += separator;
    text += piece;
  }
  return text;
}

std::optional<int64_t> parse_integer(std::string_view text, int radix) {
  int64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, radix);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return value;
}

std::optional<double> parse_decimal(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace sitepath
