#include "indexer/word_index.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/sorted.h"
#include "base/words.h"
#include "graph/store/documents.h"
#include "indexer/snippet.h"

namespace sitepath {
namespace {

// Empty if the phrase has no words.
std::string fts_phrase(std::string_view phrase) {
  const std::string words = folded_words(phrase);
  if (words.empty()) return "";
  return '"' + words + (trim(phrase).ends_with('*') ? "\"*" : "\"");
}

}  // namespace

std::optional<PageId> WordIndex::page_of(uint32_t document) const {
  size_t low = 0;
  for (size_t high = graph_.documents.size(); low < high;) {
    const size_t middle = (low + high) / 2;
    const DocumentPage entry = graph_.documents[middle];
    if (entry.document == document) return entry.page;
    if (entry.document < document) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return std::nullopt;
}

PageList WordIndex::matching(const Words& words) const {
  if (words.kind == Words::Kind::kNot)
    return difference<PageId>(graph_.all_pages(), matching(words.parts[0]));
  PageList pages;
  for (const Words& part : words.parts) {
    const PageList more = matching(part);
    if (words.kind == Words::Kind::kAnd && &part != words.parts.data()) {
      pages = intersection<PageId>(pages, more);
    } else {
      pages.insert(pages.end(), more.begin(), more.end());
    }
  }
  if (const std::string phrase = fts_phrase(words.phrase); database_ && !phrase.empty()) {
    for (const uint32_t document : documents_matching(*database_, phrase)) {
      if (const std::optional<PageId> page = page_of(document)) pages.push_back(*page);
    }
  }
  sort_unique(pages);
  return pages;
}

std::vector<SearchHit> WordIndex::search(const std::vector<std::string>& phrases) const {
  std::string expression;
  for (const std::string& phrase : phrases) expression += fts_phrase(phrase) + " ";
  std::vector<SearchHit> hits;
  if (!database_ || trim(expression).empty()) return hits;
  for (const auto [document, score] : score_documents(*database_, expression)) {
    if (const std::optional<PageId> page = page_of(document)) hits.push_back({*page, score});
  }
  std::ranges::sort(hits, {}, [](const SearchHit& hit) { return std::pair(-hit.score, hit.page); });
  return hits;
}

std::string WordIndex::snippet(PageId page, const std::vector<std::string>& phrases,
                               std::string_view mark) const {
  if (!database_ || !graph_.facts[page].parsed) return "";
  const uint32_t document = document_of_page(*database_, crawl_, page);
  return make_snippet(load_page_text(*database_, document).body, phrases, mark);
}

std::vector<std::string> search_phrases(std::string_view typed) {
  std::vector<std::string> phrases;
  bool quoted = false;
  for (const std::string_view piece : split(typed, '"')) {
    for (const std::string_view phrase : tokens(piece, quoted ? "" : kSpaces))
      phrases.emplace_back(phrase);
    quoted = !quoted;
  }
  return phrases;
}

std::vector<std::string> wanted_phrases(const Words& words) {
  if (words.kind == Words::Kind::kPhrase) return {words.phrase};
  std::vector<std::string> phrases;
  for (const Words& part : words.parts) {
    if (words.kind != Words::Kind::kNot)
      std::ranges::move(wanted_phrases(part), std::back_inserter(phrases));
  }
  return phrases;
}

}  // namespace sitepath
