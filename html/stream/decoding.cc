#include "html/stream/decoding.h"

#include <algorithm>
#include <array>
#include <map>

#include "base/ascii.h"
#include "base/unicode.h"
#include "html/parse/gumbo_reader.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

// What one reference stands for.
struct Meaning {
  std::string in_text;
  std::string in_value;
};

class MeaningReader final : public HtmlEvents {
 public:
  void open(const Element& element) override { meaning.in_value = element.attribute("value"); }
  void text(std::string_view text, size_t) override { meaning.in_text += text; }
  void close() override {}

  Meaning meaning;
};

// gumbo holds the standard's two thousand names and its odd numbers, and a site uses a handful. So
// each is put to gumbo once, as a tiny page, and the answer is kept.
const std::string& meaning_of(std::string_view reference, TextPlace place) {
  constexpr size_t kMostKept = 4096;
  constexpr size_t kMemoryForTinyPage = 1'000'000;
  static std::map<std::string, Meaning, std::less<>> known;
  auto found = known.find(reference);
  if (found == known.end()) {
    if (known.size() == kMostKept) known.clear();
    std::string page = "<p value=\"";
    page.append(reference).append("\">").append(reference);
    MeaningReader reader;
    read_with_gumbo(page, kMemoryForTinyPage, reader);
    found = known.emplace(reference, std::move(reader.meaning)).first;
  }
  return place == TextPlace::kValue ? found->second.in_value : found->second.in_text;
}

// These two take a text that begins with '&', and return how much of it they have read.
size_t append_numbered(std::string_view text, TextPlace place, std::string& decoded) {
  const bool is_hex = text.size() > 2 && to_lower(text[2]) == 'x';
  const int radix = is_hex ? 16 : 10;
  const size_t first_digit = is_hex ? 3 : 2;
  size_t end = first_digit;
  char32_t code = 0;
  for (; end < text.size() && hex_value(text[end]) >= 0 && hex_value(text[end]) < radix; ++end) {
    code = code * radix + hex_value(text[end]);
    if (code > 0x10FFFF) throw Unsure("a reference to no character");
  }
  if (end == first_digit) {
    decoded += '&';
    return 1;
  }
  const bool stands_for_itself =
      (code >= ' ' && code < 0x7F) || (code >= 0xA0 && code < 0xD800) || code >= 0xE000;
  if (stands_for_itself) {
    append_character(decoded, code);
  } else {
    decoded += meaning_of(text.substr(0, end), place);
  }
  return text.substr(end).starts_with(';') ? end + 1 : end;
}

size_t append_named(std::string_view text, TextPlace place, std::string& decoded) {
  using Pair = std::pair<std::string_view, std::string_view>;
  static constexpr std::array kCommonest{Pair{"&nbsp;", "\u00A0"}, Pair{"&lt;", "<"},
                                         Pair{"&gt;", ">"}, Pair{"&amp;", "&"},
                                         Pair{"&quot;", "\""}};
  for (const auto& [reference, meaning] : kCommonest) {
    if (!text.starts_with(reference)) continue;
    decoded += meaning;
    return reference.size();
  }
  // No name is this long, so what follows cannot change what the start of it means.
  constexpr size_t kLongestName = 40;
  size_t end = 1;
  while (end < std::min(text.size(), kLongestName) && is_alphanumeric(text[end])) ++end;
  const std::string_view rest = text.substr(end);
  if (end == 1 || (place == TextPlace::kValue && rest.starts_with('='))) {
    decoded += text.substr(0, end);
    return end;
  }
  if (rest.starts_with(';')) ++end;
  decoded += meaning_of(text.substr(0, end), place);
  return end;
}

}  // namespace

void decode_text(std::string_view written, TextPlace place, std::string& decoded) {
  decoded.clear();
  while (true) {
    const auto* stop = std::find_if(written.begin(), written.end(), [place](char c) {
      return c == '\r' || (c == '&' && place != TextPlace::kRaw);
    });
    decoded.append(written.data(), stop - written.begin());
    written = {stop, written.end()};
    if (written.empty()) return;
    if (written[0] == '\r') {
      decoded += '\n';
      written.remove_prefix(written.starts_with("\r\n") ? 2 : 1);
    } else if (written.starts_with("&#")) {
      written.remove_prefix(append_numbered(written, place, decoded));
    } else {
      written.remove_prefix(append_named(written, place, decoded));
    }
  }
}

}  // namespace sitepath
