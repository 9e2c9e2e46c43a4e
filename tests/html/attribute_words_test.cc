// Keywords finds what a plain search for each of its words finds.
#include "html/attribute_words.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace sitepath {
namespace {

TEST(AttributeWords, AreFoundAsByAPlainSearch) {
  // Each word ends as the next begins, so that a bit which strayed into the next would show.
  const Keywords kWords(std::array<std::string_view, 4>{"abba", "abc", "cc", "cab"});
  std::mt19937 random(7);
  size_t found = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text(random() % 9, ' ');
    for (char& c : text) c = "abcABC-\xE1"[random() % 8];
    const bool expected = std::ranges::any_of(
        std::array{"abba", "abc", "cc", "cab"},
        [&](const char* word) { return to_lower(text).find(word) != std::string::npos; });
    ASSERT_EQ(kWords.occur_in(text), expected) << text;
    found += expected ? 1 : 0;
  }
  EXPECT_GT(found, 2000);
}

}  // namespace
}  // namespace sitepath
