#include "report/changed_words.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "base/ascii.h"
#include "base/unicode.h"

namespace sitepath {
namespace {

constexpr size_t kWordsOfContext = 2;
constexpr size_t kLongestPassage = 200;

using WordList = std::vector<std::string_view>;

// The words of those blocks of `text` that `other` does not have as often.
WordList words_of_new_blocks(std::string_view text, std::string_view other) {
  std::unordered_map<std::string_view, size_t> unmatched;
  for (const std::string_view block : tokens(other, "\n")) ++unmatched[block];
  WordList words;
  for (const std::string_view block : tokens(text, "\n")) {
    if (size_t& count = unmatched[block]; count > 0) {
      --count;
      continue;
    }
    for (const std::string_view word : tokens(block)) words.push_back(word);
  }
  return words;
}

// The words but for the first `head` and the last `tail`, which both sides have.
std::string passage_of(const WordList& words, size_t head, size_t tail) {
  const size_t begin = head - std::min(head, kWordsOfContext);
  const size_t end = words.size() - (tail - std::min(tail, kWordsOfContext));
  std::string text = begin > 0 ? "…" : "";
  size_t at = begin;
  for (; at < end && text.size() < kLongestPassage; ++at)
    text.append(text.empty() ? "" : " ").append(utf8_prefix(words[at], kLongestPassage));
  return at < words.size() ? text + " …" : text;
}

}  // namespace

std::optional<ChangedWords> changed_words(std::string_view before, std::string_view after) {
  const WordList all_before = tokens(before);
  const WordList all_after = tokens(after);
  if (all_before == all_after) return std::nullopt;
  WordList removed = words_of_new_blocks(before, after);
  WordList added = words_of_new_blocks(after, before);
  // Blocks that have only changed places show where the whole texts part.
  if (removed == added) {
    removed = all_before;
    added = all_after;
  }
  const size_t head = std::ranges::mismatch(removed, added).in1 - removed.begin();
  const size_t most_tail = std::min(removed.size(), added.size()) - head;
  size_t tail = 0;
  while (tail < most_tail && removed[removed.size() - 1 - tail] == added[added.size() - 1 - tail])
    ++tail;
  return ChangedWords{passage_of(removed, head, tail), passage_of(added, head, tail)};
}

}  // namespace sitepath
