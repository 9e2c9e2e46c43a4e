#include "indexer/word_index.h"

#include <algorithm>
#include <cstring>

#include "base/ascii.h"
#include "base/bounds.h"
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

// SQLite takes time and memory for each word of a phrase, and cannot be stopped meanwhile. So it is
// given only the start of a long phrase, and the rest is looked for in the texts that it finds.
std::vector<uint32_t> documents_with(const Database& database, std::string_view phrase) {
  constexpr size_t kMostWords = 32;
  const std::string words = folded_words(phrase);
  const std::vector<std::string_view> each = tokens(words);
  if (each.empty()) return {};
  if (each.size() <= kMostWords) return documents_matching(database, fts_phrase(phrase));
  const std::string start(words.data(), each[kMostWords].data());
  const std::string whole = " " + words + (trim(phrase).ends_with('*') ? "" : " ");
  const auto is_in = [&](std::string_view text) {
    note_work(1 + text.size());
    const std::string folded = " " + folded_words(text) + " ";
    return memmem(folded.data(), folded.size(), whole.data(), whole.size()) != nullptr;
  };
  std::vector<uint32_t> documents = documents_matching(database, '"' + start + '"');
  std::erase_if(documents, [&](uint32_t document) {
    const PageText text = load_page_text(database, document);
    return !is_in(text.title) && !is_in(text.body);
  });
  return documents;
}

}  // namespace

std::optional<PageId> WordIndex::page_of(uint32_t document) const {
  // The documents are sorted and distinct, so one lies no further from an entry than their numbers
  // differ.
  // A first crawl numbers them without gaps, and then the second look finds it.
  size_t low = 0;
  uint32_t last_seen = 0;
  for (size_t high = graph_.documents.size(), look = 0; low < high; ++look) {
    const size_t place = look % 2 == 0 ? (low + high) / 2 : document > last_seen ? high - 1 : low;
    const DocumentPage entry = graph_.documents[place];
    if (entry.document == document) return entry.page;
    if (entry.document < document) {
      low = place + 1;
      high = std::min<size_t>(high, low + (document - entry.document));
    } else {
      high = place;
      low = std::max(low, high - std::min<size_t>(high, entry.document - document));
    }
    last_seen = entry.document;
  }
  return std::nullopt;
}

PageList WordIndex::matching(const Words& words) const {
  check_time();
  if (words.kind == Words::Kind::kNot)
    return difference<PageId>(graph_.all_pages(), matching(words.parts[0]));
  PageList pages;
  for (const Words& part : words.parts) {
    const PageList more = matching(part);
    note_work(1 + pages.size() + more.size());
    if (words.kind == Words::Kind::kAnd && &part != words.parts.data()) {
      pages = intersection<PageId>(pages, more);
    } else {
      pages.insert(pages.end(), more.begin(), more.end());
    }
  }
  if (database_) {
    for (const uint32_t document : documents_with(*database_, words.phrase)) {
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
    const std::optional<PageId> page = page_of(document);
    if (page && graph_.original_of(*page) == *page) hits.push_back({*page, score});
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
