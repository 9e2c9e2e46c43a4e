// The code that reads 64 bytes at a time, against loops that read one.
#include "base/byte_runs.h"

#include <gmock/gmock.h>

#include <random>

#include "base/ascii.h"
#include "base/words.h"
#include "html/parse/lines.h"

namespace sitepath {
namespace {

// Texts of every length up to several blocks, made of runs so long that they often cross one.
std::vector<std::string> texts_of(std::string_view alphabet) {
  std::mt19937 random(64);
  std::vector<std::string> texts;
  for (size_t size = 0; size < 5 * kBlockBytes; ++size) {
    for (const size_t longest_run : {1, 4, 150}) {
      std::string& text = texts.emplace_back();
      while (text.size() < size) {
        const size_t run = 1 + random() % longest_run;
        text.append(run, alphabet[random() % alphabet.size()]);
      }
      text.resize(size);
    }
  }
  return texts;
}

TEST(ByteRuns, AreTheLongestRunsOfEachKind) {
  using Runs = std::vector<std::pair<size_t, size_t>>;
  const auto is_beyond_ascii = [](char c) { return !is_ascii(c); };
  const auto kind_of = [](char c) { return is_digit(c) ? 1 : is_ascii(c) ? 0 : 2; };
  for (const std::string& text : texts_of({"12a \xC3\xFF\0", 7})) {
    Runs expected;
    for (size_t i = 0; i < text.size(); ++i) {
      if (kind_of(text[i]) == 0) continue;
      if (i == 0 || kind_of(text[i - 1]) != kind_of(text[i])) expected.emplace_back(i, i);
      ++expected.back().second;
    }
    Runs found;
    for_each_run(
        text, [&](size_t begin, size_t end) { found.emplace_back(begin, end); }, is_digit,
        is_beyond_ascii);
    ASSERT_EQ(found, expected) << testing::PrintToString(text);
  }
}

TEST(ByteRuns, FindTheFirstByteOfAKind) {
  for (const std::string& text : texts_of("abc7")) {
    for (const size_t start : {size_t{0}, text.size() / 3, text.size()})
      ASSERT_EQ(first_where(text, start, is_digit), std::min(text.find('7', start), text.size()))
          << text;
  }
}

TEST(ByteRuns, DropEachSpaceThatFollowsAnother) {
  const auto spaced = [](char c) { return c == '-' ? ' ' : c; };
  for (const std::string& text : texts_of({"ab -\0", 5})) {
    for (const std::string start : {"x", "x "}) {
      std::string expected = start;
      for (const char c : text) {
        if (spaced(c) != ' ' || expected.back() != ' ') expected += spaced(c);
      }
      std::string found = start;
      append_single_spaced(text, spaced, start.back() == ' ', found);
      ASSERT_EQ(found, expected) << testing::PrintToString(text);
    }
  }
}

TEST(ByteRuns, EndAPrefixAtAnyByteThatDoesNotBelong) {
  for (int byte = 0; byte < 256; ++byte) {
    for (const char filler : {' ', '~'}) {
      for (size_t at = 0; at < 19; ++at) {
        std::string text(19, filler);
        text[at] = static_cast<char>(byte);
        ASSERT_EQ(ascii_length(text), byte < 0x80 ? text.size() : at) << byte;
        ASSERT_EQ(printable_ascii_length(text), byte >= ' ' && byte <= '~' ? text.size() : at)
            << byte;
      }
    }
  }
}

TEST(ByteRuns, CountTheWordsThatAreFolded) {
  for (const std::string& text : texts_of("aZ09 .@[`{/:"))
    ASSERT_EQ(count_words(text), tokens(folded_words(text)).size()) << text;
}

TEST(ByteRuns, GiveEachPositionItsLine) {
  for (const std::string& text : texts_of("a\r\n")) {
    const LineFinder lines(text);
    uint32_t line = 1;
    for (size_t i = 0; i < text.size(); ++i) {
      ASSERT_EQ(lines.line_at(i), line) << i << " in " << testing::PrintToString(text);
      if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) ++line;
    }
    ASSERT_EQ(lines.line_at(text.size()), line);
  }
}

}  // namespace
}  // namespace sitepath
