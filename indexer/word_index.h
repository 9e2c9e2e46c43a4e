// Finds pages by their words, in the FTS5 table that the crawler fills.
//
// A phrase is folded by base/words.h and reaches FTS5 as one quoted string of letters and digits,
// so nothing that a user types is FTS5 syntax. `and`, `or` and `not` are done on the page lists.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/store/database.h"
#include "query/syntax.h"

namespace sitepath {

struct SearchHit {
  PageId page;
  double score;  // BM25, with the title weighted above the body. Higher is better.
};

class WordIndex {
 public:
  // Without a database no page has any words.
  WordIndex(std::shared_ptr<const Database> database, int64_t crawl, const Graph& graph)
      : database_(std::move(database)), crawl_(crawl), graph_(graph) {}

  PageList matching(const Words& words) const;

  // The pages that hold all the phrases, best first. Copies are left out.
  std::vector<SearchHit> search(const std::vector<std::string>& phrases) const;

  // A line of the page around the best cluster of the phrases' words, each between two `mark`s; its
  // first words if there are no phrases.
  std::string snippet(PageId page, const std::vector<std::string>& phrases,
                      std::string_view mark) const;

 private:
  std::optional<PageId> page_of(uint32_t document) const;

  std::shared_ptr<const Database> database_;
  int64_t crawl_;
  const Graph& graph_;
};

// Splits what was typed for `search` at spaces, keeping what is in double quotes together.
std::vector<std::string> search_phrases(std::string_view typed);

// The phrases that a matching page may hold, which are those outside any `not`.
std::vector<std::string> wanted_phrases(const Words& words);

}  // namespace sitepath
