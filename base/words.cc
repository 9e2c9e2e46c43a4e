#include "base/words.h"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <array>

#include "base/ascii.h"
#include "base/byte_runs.h"
#include "base/unicode.h"

namespace sitepath {
namespace {

constexpr std::string_view kBreakMarker = "\u00A6";

enum class Kind { kLetter, kUnspaced, kMark, kSpace, kPunctuation };

bool is_unspaced(UChar32 c) {
  constexpr std::array kScripts{USCRIPT_HAN, USCRIPT_HIRAGANA, USCRIPT_KATAKANA, USCRIPT_THAI,
                                USCRIPT_LAO, USCRIPT_KHMER,    USCRIPT_MYANMAR};
  return std::ranges::any_of(kScripts,
                             [c](UScriptCode script) { return uscript_hasScript(c, script) != 0; });
}

Kind kind_of(char32_t character) {
  if (character < 0x80) {
    if (is_alphanumeric(static_cast<char>(character))) return Kind::kLetter;
    return character == ' ' ? Kind::kSpace : Kind::kPunctuation;
  }
  const auto c = static_cast<UChar32>(character);
  constexpr UChar32 kZeroWidthSpace = 0x200B;
  constexpr UChar32 kNoBreakSpace = 0xA0;
  if (c == kZeroWidthSpace || c == kNoBreakSpace || u_isUWhiteSpace(c) != 0) return Kind::kSpace;
  const uint32_t category = U_GET_GC_MASK(c);
  if ((category & (U_GC_M_MASK | U_GC_CF_MASK)) != 0 ||
      u_hasBinaryProperty(c, UCHAR_GRAPHEME_EXTEND) != 0)
    return Kind::kMark;
  if ((category & (U_GC_L_MASK | U_GC_N_MASK)) == 0) return Kind::kPunctuation;
  return is_unspaced(c) ? Kind::kUnspaced : Kind::kLetter;
}

// Marks that readers leave out when they type. Kana voicing and Indic vowel signs are not.
bool is_accent(char16_t c) {
  const bool pointing = c >= 0x0591 && c <= 0x06ED && u_charType(c) == U_NON_SPACING_MARK;
  return (c >= 0x0300 && c <= 0x036F) || pointing;
}

// Letters whose stroke Unicode does not decompose.
char16_t without_stroke(char16_t c) {
  const size_t position = std::u16string_view(u"øłđħı").find(c);
  return position == std::u16string_view::npos ? c : u"oldhi"[position];
}

void fold(std::string_view word, std::string& folded) {
  if (is_ascii(word)) {
    folded = word;
    for (char& c : folded) c = to_lower(c);
    return;
  }
  UErrorCode status = U_ZERO_ERROR;
  static const icu::Normalizer2* const caseless = icu::Normalizer2::getNFKCCasefoldInstance(status);
  static const icu::Normalizer2* const decomposed = icu::Normalizer2::getNFDInstance(status);
  const icu::UnicodeString parts = decomposed->normalize(
      caseless->normalize(icu::UnicodeString::fromUTF8(word), status), status);
  icu::UnicodeString plain;
  for (int32_t i = 0; i < parts.length(); ++i) {
    const char16_t c = parts[i];
    const bool punctuation = c < 0x80 && !is_alphanumeric(static_cast<char>(c));
    if (!is_accent(c) && !punctuation) plain += without_stroke(c);
  }
  folded.clear();
  caseless->normalize(plain, status).toUTF8String(folded);
}

// Where the word that has been read up to `position` ends.
size_t word_end(std::string_view text, size_t position, Kind first) {
  while (position < text.size()) {
    if (is_ascii(text[position])) {
      if (first != Kind::kLetter || !is_alphanumeric(text[position])) break;
      ++position;
      continue;
    }
    size_t next = position;
    const Kind kind = kind_of(next_character(text, next));
    if (kind != Kind::kMark && (kind != Kind::kLetter || first != Kind::kLetter)) break;
    position = next;
  }
  return position;
}

// The length of the longest prefix that has only ASCII and the two other spaces that are common.
size_t plain_length(std::string_view text) {
  for (size_t length = 0;;) {
    length += ascii_length(text.substr(length));
    const std::string_view rest = text.substr(length);
    const size_t space = rest.starts_with("\u00A0") ? 2 : rest.starts_with("\u200B") ? 3 : 0;
    if (space == 0) return length;
    length += space;
  }
}

// Cuts a text into stretches that are plain, which need none of the rules above, and the
// others. Every cut lies at the start of an ASCII word that follows an ASCII separator. What comes
// before such a place has no bearing on the words after it.
template <class OnPlain, class OnOther>
void for_each_stretch(std::string_view text, const OnPlain& on_plain, const OnOther& on_other) {
  const auto is_cut = [&](size_t at) {
    return is_alphanumeric(text[at]) && is_ascii(text[at - 1]) && !is_alphanumeric(text[at - 1]);
  };
  while (true) {
    const size_t first_other = plain_length(text);
    if (first_other == text.size()) return on_plain(text);
    size_t begin = first_other;
    while (begin > 0 && !is_cut(begin)) --begin;
    size_t end = first_other + 1;
    while (end < text.size() && !is_cut(end)) ++end;
    on_plain(text.substr(0, begin));
    on_other(text.substr(begin, end - begin));
    text.remove_prefix(end);
  }
}

// `words` is empty or ends in a space.
void append_plain_words(std::string_view text, std::string& words) {
  // A space has one bit. That makes a capital small, digits have it already, and all other bytes
  // are left with nothing else.
  const auto folded = [](char c) { return static_cast<char>((is_alphanumeric(c) ? c : 0) | ' '); };
  append_single_spaced(text, folded, true, words);
}

}  // namespace

void for_each_word(std::string_view text, const std::function<void(const Word&)>& visit) {
  std::string folded;
  bool after_unspaced = false;
  bool parted = false;
  for (size_t position = 0; position < text.size();) {
    const size_t begin = position;
    const Kind kind = kind_of(is_ascii(text[position]) ? static_cast<char32_t>(text[position++])
                                                       : next_character(text, position));
    if (kind == Kind::kPunctuation) parted = true;
    if (kind != Kind::kLetter && kind != Kind::kUnspaced) continue;
    position = word_end(text, position, kind);
    if (kind == Kind::kUnspaced && after_unspaced && parted) visit({kBreakMarker, begin, begin});
    fold(text.substr(begin, position - begin), folded);
    if (!folded.empty()) visit({folded, begin, position});
    after_unspaced = kind == Kind::kUnspaced;
    parted = false;
  }
}

std::string folded_words(std::string_view text) {
  std::string words;
  words.reserve(text.size());
  const std::function<void(const Word&)> append = [&](const Word& word) {
    words.append(word.folded).push_back(' ');
  };
  for_each_stretch(
      text, [&](std::string_view plain) { append_plain_words(plain, words); },
      [&](std::string_view other) { for_each_word(other, append); });
  if (words.ends_with(' ')) words.pop_back();
  return words;
}

size_t count_words(std::string_view text) {
  size_t count = 0;
  const auto count_plain = [&](std::string_view plain) {
    uint64_t was_in_word = 0;
    for_each_block(plain, [&](const char* block, size_t) {
      const uint64_t in_word = bits_where(block, is_alphanumeric);
      count += std::popcount(in_word & ~(in_word << 1 | was_in_word));
      was_in_word = in_word >> (kBlockBytes - 1);
    });
  };
  // A marker takes up no text.
  const std::function<void(const Word&)> count_one = [&](const Word& word) {
    count += word.end > word.begin ? 1 : 0;
  };
  for_each_stretch(text, count_plain,
                   [&](std::string_view other) { for_each_word(other, count_one); });
  return count;
}

}  // namespace sitepath
