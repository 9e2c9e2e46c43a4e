#include "base/unicode.h"

#include <fmt/core.h>
#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

#include <array>

#include "base/ascii.h"

namespace sitepath {

char32_t next_character(std::string_view text, size_t& position) {
  UChar32 character = 0;
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  U8_NEXT_OR_FFFD(bytes, position, text.size(), character);
  return static_cast<char32_t>(character);
}

void append_character(std::string& text, char32_t character) {
  std::array<char, U8_MAX_LENGTH> bytes{};
  size_t length = 0;
  U8_APPEND_UNSAFE(bytes, length, character);
  text.append(bytes.data(), length);
}

size_t valid_utf8_length(std::string_view bytes) {
  for (size_t position = 0; position < bytes.size();) {
    const size_t start = position;
    if (is_ascii(bytes[position])) {
      position += ascii_length(bytes.substr(position));
    } else if (next_character(bytes, position) == kReplacementCharacter &&
               bytes.substr(start, position - start) != "\uFFFD") {
      return start;
    }
  }
  return bytes.size();
}

std::string to_valid_utf8(std::string_view bytes) {
  size_t position = valid_utf8_length(bytes);
  std::string text(bytes.substr(0, position));
  while (position < bytes.size()) append_character(text, next_character(bytes, position));
  return text;
}

std::string convert_to_utf8(std::string_view bytes, const char* encoding) {
  std::string text;
  icu::UnicodeString(bytes.data(), static_cast<int32_t>(bytes.size()), encoding).toUTF8String(text);
  return text;
}

std::string fold_case(std::string_view text) {
  if (is_ascii(text)) return to_lower(text);
  std::string folded;
  icu::UnicodeString::fromUTF8(text).foldCase().toUTF8String(folded);
  return folded;
}

char32_t to_title_case(char32_t character) {
  return static_cast<char32_t>(u_totitle(static_cast<UChar32>(character)));
}

bool is_word_character(char32_t character) {
  return (U_GET_GC_MASK(static_cast<UChar32>(character)) &
          (U_GC_L_MASK | U_GC_N_MASK | U_GC_M_MASK)) != 0;
}

std::string collapse_spaces(std::string_view text) {
  // Nothing grows, so the result is written over a copy.
  std::string collapsed(text);
  char* const begin = collapsed.data();
  char* out = begin;
  bool follows_space = true;
  for (size_t position = 0; position < text.size();) {
    const char first = text[position];
    if (is_ascii(first)) {
      const bool space = is_space(first);
      *out = space ? ' ' : first;
      out += static_cast<int>(!(space & follows_space));
      follows_space = space;
      ++position;
      continue;
    }
    const size_t start = position;
    const bool space = u_isUWhiteSpace(static_cast<UChar32>(next_character(text, position))) != 0;
    if (!space) out += text.copy(out, position - start, start);
    if (space && !follows_space) *out++ = ' ';
    follows_space = space;
  }
  if (follows_space && out != begin) --out;
  collapsed.resize(out - begin);
  return collapsed;
}

std::string_view utf8_prefix(std::string_view text, size_t bytes) {
  if (bytes >= text.size()) return text;
  while (bytes > 0 && U8_IS_TRAIL(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

size_t display_width(char32_t character) {
  if (character < 0x80) return 1;
  const auto code = static_cast<UChar32>(character);
  if ((U_GET_GC_MASK(code) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) return 0;
  const int width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

size_t display_width(std::string_view text) {
  if (is_ascii(text)) return text.size();
  size_t width = 0;
  for (size_t position = 0; position < text.size();)
    width += display_width(next_character(text, position));
  return width;
}

std::string printable(std::string_view text, std::string_view keep) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~'; };
  // Most texts are plain to their end, and are copied in one go.
  std::string safe(text.substr(0, printable_ascii_length(text)));
  for (size_t position = safe.size(); position < text.size();) {
    const char first = text[position];
    if (is_plain(first) || keep.find(first) != std::string_view::npos) {
      safe += text[position++];
      continue;
    }
    const char32_t c = next_character(text, position);
    if (c < 0xA0) {
      safe += fmt::format("\\x{:02x}", static_cast<uint32_t>(c));
    } else if ((c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069)) {
      safe += fmt::format("\\u{:04x}", static_cast<uint32_t>(c));
    } else {
      append_character(safe, c);
    }
  }
  return safe;
}

const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4 || bytes.size() % 2 != 0) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

std::string composed(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  std::string result;
  icu::StringByteSink<std::string> sink(&result);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = icu::Normalizer2::getNFCInstance(status);
  if (normalizer != nullptr)
    normalizer->normalizeUTF8(0, {text.data(), static_cast<int32_t>(text.size())}, sink, nullptr,
                              status);
  return U_SUCCESS(status) ? result : std::string(text);
}

}  // namespace sitepath
