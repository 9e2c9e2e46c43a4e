// Splits text into the words that the word index holds. Pages and queries both go through here.
//
// A word is a run of letters, digits and marks, with case, compatibility forms and accents folded
// away. In scripts written without spaces each character is a word, so that any run of them can be
// found as a phrase. Where punctuation or a line break parts two such characters, a marker word
// stands between them, so that they do not match as neighbours.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace sitepath {

struct Word {
  std::string_view folded;  // Valid during the call.
  size_t begin;             // Byte offsets in the text.
  size_t end;
};

void for_each_word(std::string_view text, const std::function<void(const Word&)>& visit);

size_t count_words(std::string_view text);

// The folded words, joined by spaces.
std::string folded_words(std::string_view text);

}  // namespace sitepath
