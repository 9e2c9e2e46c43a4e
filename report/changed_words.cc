#include "report/changed_words.h"

#include <algorithm>
#include <span>
#include <vector>

#include "base/ascii.h"
#include "base/unicode.h"

namespace sitepath {
namespace {

constexpr size_t kWordsOfContext = 2;
constexpr size_t kLongestPassage = 120;
constexpr size_t kMostPassages = 4;
// Where texts part, they are taken to meet again at the nearest run of so many equal words.
constexpr size_t kWordsToMeetAgain = 3;
constexpr size_t kFarthestMeeting = 400;

using WordList = std::vector<std::string_view>;

// Scripts without spaces have long runs, so a character of three bytes or more is a word by itself.
WordList words_to_compare(std::string_view text) {
  WordList words;
  for (const std::string_view run : tokens(text)) {
    size_t start = 0;
    for (size_t at = 0, next = 0; at < run.size(); at = next) {
      constexpr char32_t kFirstOfThreeBytes = 0x800;
      if (next_character(run, next) < kFirstOfThreeBytes) continue;
      if (at > start) words.push_back(run.substr(start, at - start));
      words.push_back(run.substr(at, next - at));
      start = next;
    }
    if (start < run.size()) words.push_back(run.substr(start));
  }
  return words;
}

// How many words of each to pass over until they meet again. If they do not soon, that is all but
// what they both end in.
std::pair<size_t, size_t> words_apart(std::span<const std::string_view> a,
                                      std::span<const std::string_view> b) {
  const auto start_of = [](std::span<const std::string_view> words, size_t from) {
    return words.subspan(from, std::min(kWordsToMeetAgain, words.size() - from));
  };
  for (size_t sum = 1; sum <= std::min(kFarthestMeeting, a.size() + b.size()); ++sum) {
    for (size_t i = sum - std::min(sum, b.size()); i <= std::min(sum, a.size()); ++i) {
      if (std::ranges::equal(start_of(a, i), start_of(b, sum - i))) return {i, sum - i};
    }
  }
  const size_t common =
      std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first - a.rbegin();
  return {a.size() - common, b.size() - common};
}

// Gathers the passages of one side.
class Passages {
 public:
  explicit Passages(const WordList& words) : words_(words) {}

  void add(size_t begin, size_t end) {
    begin = std::max(shown_, begin - std::min(begin, kWordsOfContext));
    end = std::min(words_.size(), end + kWordsOfContext);
    if (begin >= end) return;
    const std::string whole = collapse_spaces({words_[begin].begin(), words_[end - 1].end()});
    text_ += begin > shown_ || is_cut_ ? " … " : " ";
    text_ += utf8_prefix(whole, kLongestPassage);
    is_cut_ = whole.size() > kLongestPassage;
    shown_ = end;
  }
  std::string text() const {
    return std::string(trim(shown_ < words_.size() || is_cut_ ? text_ + " …" : text_));
  }

 private:
  const WordList& words_;
  size_t shown_ = 0;  // The words up to here have been shown or passed over.
  bool is_cut_ = false;
  std::string text_;
};

}  // namespace

std::optional<ChangedWords> changed_words(std::string_view before, std::string_view after) {
  const WordList were = words_to_compare(before);
  const WordList are = words_to_compare(after);
  if (were == are) return std::nullopt;
  Passages removed(were);
  Passages added(are);
  size_t old = 0;
  size_t now = 0;
  for (size_t passages = 0; passages < kMostPassages; ++passages) {
    for (; old < were.size() && now < are.size() && were[old] == are[now]; ++old) ++now;
    if (old == were.size() && now == are.size()) break;
    const auto [gone, come] =
        words_apart(std::span(were).subspan(old), std::span(are).subspan(now));
    removed.add(old, old + gone);
    added.add(now, now + come);
    old += gone;
    now += come;
  }
  return ChangedWords{removed.text(), added.text()};
}

}  // namespace sitepath
