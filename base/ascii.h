// Locale-independent handling of the ASCII parts of text.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

constexpr std::string_view kSpaces = " \t\n\f\r";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_letter(char c) { return is_lower(static_cast<char>(c | ('a' - 'A'))); }
// No byte is both, and `||` would keep base/byte_runs.h from using vector instructions.
constexpr bool is_alphanumeric(char c) { return is_letter(c) != is_digit(c); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

// A set of bytes. Asking it takes no branch, which counts in a loop over the text of a whole site.
class ByteSet {
 public:
  template <class Test>
  consteval explicit ByteSet(Test has) {
    for (size_t byte = 0; byte < members_.size(); ++byte)
      members_[byte] = has(static_cast<char>(byte));
  }

  constexpr bool operator()(char c) const { return members_[static_cast<uint8_t>(c)]; }

 private:
  std::array<bool, 256> members_{};
};

inline constexpr ByteSet kWhiteSpace([](char c) { return kSpaces.find(c) != kSpaces.npos; });

constexpr bool is_space(char c) { return kWhiteSpace(c); }
constexpr char to_lower(char c) { return is_upper(c) ? static_cast<char>(c + ('a' - 'A')) : c; }
constexpr char to_upper(char c) { return is_lower(c) ? static_cast<char>(c - ('a' - 'A')) : c; }

// The value of a hexadecimal digit, or -1.
constexpr int hex_value(char c) {
  if (is_digit(c)) return c - '0';
  return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? to_lower(c) - 'a' + 10 : -1;
}

// The length of the longest prefix that is ASCII.
size_t ascii_length(std::string_view text);
inline bool is_ascii(std::string_view text) { return ascii_length(text) == text.size(); }

// The same for ASCII without its control codes.
size_t printable_ascii_length(std::string_view text);

std::string to_lower(std::string_view text);
bool starts_with_ignoring_case(std::string_view text, std::string_view lower_prefix);
bool equals_ignoring_case(std::string_view text, std::string_view lower);

std::string_view trim(std::string_view text, std::string_view characters);
constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);

// The non-empty pieces between any of the separators.
std::vector<std::string_view> tokens(std::string_view text, std::string_view separators = kSpaces);

std::string join(const std::vector<std::string>& pieces, std::string_view separator);

// Nothing unless the whole text is the number.
std::optional<int64_t> parse_integer(std::string_view text, int radix = 10);
std::optional<double> parse_decimal(std::string_view text);

}  // namespace sitepath
