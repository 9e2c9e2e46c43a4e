// UTF-8 text, on top of ICU.
#pragma once

#include <string>
#include <string_view>

namespace sitepath {

constexpr char32_t kReplacementCharacter = 0xFFFD;

// Reads the character at `position` and moves past it. Ill-formed bytes read as U+FFFD.
char32_t next_character(std::string_view text, size_t& position);
void append_character(std::string& text, char32_t character);

// The length of the longest well-formed prefix.
size_t valid_utf8_length(std::string_view bytes);
std::string to_valid_utf8(std::string_view bytes);

// Converts from the encoding that ICU knows by this name. Bad bytes become U+FFFD.
std::string convert_to_utf8(std::string_view bytes, const char* encoding);

// The name of the UTF-16 or UTF-32 encoding that the first bytes show, or null.
const char* wide_encoding(std::string_view bytes);

// Normal form C, in which a letter and its accent are one character wherever Unicode has one.
std::string composed(std::string_view text);

std::string fold_case(std::string_view text);
char32_t to_title_case(char32_t character);

// A letter, a digit or a mark.
bool is_word_character(char32_t character);

// Trims, and turns each run of white space, no-break spaces included, into one space.
std::string collapse_spaces(std::string_view text);

// The longest prefix of at most `bytes` bytes that ends between characters.
std::string_view utf8_prefix(std::string_view text, size_t bytes);

// Terminal columns.
size_t display_width(char32_t character);
size_t display_width(std::string_view text);

// Replaces control codes and direction overrides, other than those in `keep`, by escapes such as
// \x1b, so that text from a site cannot drive a terminal.
std::string printable(std::string_view text, std::string_view keep = "");

}  // namespace sitepath
