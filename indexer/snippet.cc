#include "indexer/snippet.h"

#include <algorithm>
#include <set>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/unicode.h"
#include "base/words.h"

namespace sitepath {
namespace {

constexpr size_t kLength = 160;
constexpr size_t kLead = 40;

struct Span {
  size_t begin;
  size_t end;
  size_t phrase;
};

struct PlacedWord {
  std::string folded;
  size_t begin;
  size_t end;
};

std::vector<PlacedWord> words_of(std::string_view text) {
  std::vector<PlacedWord> words;
  for_each_word(text, [&](const Word& word) {
    note_work();
    words.push_back({std::string(word.folded), word.begin, word.end});
  });
  return words;
}

std::vector<Span> occurrences(const std::vector<PlacedWord>& words,
                              const std::vector<std::string>& phrases) {
  std::vector<Span> spans;
  for (size_t phrase = 0; phrase < phrases.size(); ++phrase) {
    const std::vector<PlacedWord> wanted = words_of(phrases[phrase]);
    const bool prefix = trim(phrases[phrase]).ends_with('*');
    const auto matches = [&](const PlacedWord& want, const PlacedWord& word) {
      return prefix && &want == &wanted.back() ? word.folded.starts_with(want.folded)
                                               : word.folded == want.folded;
    };
    for (size_t i = 0; !wanted.empty() && i + wanted.size() <= words.size(); ++i) {
      note_work(wanted.size());
      if (std::equal(wanted.begin(), wanted.end(), &words[i], matches))
        spans.push_back({words[i].begin, words[i + wanted.size() - 1].end, phrase});
    }
  }
  std::ranges::sort(spans, {}, &Span::begin);
  return spans;
}

size_t best_start(const std::vector<Span>& spans) {
  size_t start = 0;
  size_t most = 0;
  for (size_t i = 0; i < spans.size(); ++i) {
    std::set<size_t> near{spans[i].phrase};
    for (size_t j = i; j < spans.size() && spans[j].end <= spans[i].begin + kLength - kLead; ++j) {
      note_work();
      near.insert(spans[j].phrase);
    }
    if (near.size() <= most) continue;
    most = near.size();
    start = spans[i].begin;
  }
  return start;
}

}  // namespace

std::string make_snippet(std::string_view blocks, const std::vector<std::string>& phrases,
                         std::string_view mark) {
  std::string one_line(blocks);
  std::ranges::replace(one_line, '\n', ' ');
  const std::string_view text = one_line;
  const std::vector<PlacedWord> words = words_of(blocks);
  if (words.empty()) return "";
  const std::vector<Span> spans = occurrences(words, phrases);
  const size_t start = best_start(spans);
  const size_t begin =
      start <= kLead
          ? 0
          : std::ranges::lower_bound(words, start - kLead, {}, &PlacedWord::begin)->begin;
  size_t end = utf8_prefix(text, begin + kLength).size();
  if (const auto cut = std::ranges::upper_bound(words, end, {}, &PlacedWord::end);
      cut != words.end() && cut->begin > start)
    end = std::min(end, cut->begin);

  std::string line = begin > 0 ? "…" : "";
  size_t position = begin;
  for (const Span& span : spans) {
    if (span.begin < position || span.end > end) continue;
    line.append(text.substr(position, span.begin - position))
        .append(mark)
        .append(text.substr(span.begin, span.end - span.begin))
        .append(mark);
    position = span.end;
  }
  line += text.substr(position, end - position);
  return std::string(trim(line, " ")) + (end + 1 < text.size() ? "…" : "");
}

}  // namespace sitepath
