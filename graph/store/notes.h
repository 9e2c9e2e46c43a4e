// Reads back what a finished crawl learnt that is not part of its graph.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/store/crawls.h"

namespace sitepath {

// In the order of their sources.
std::vector<CrawlNotes::Redirect> stored_redirects(const Database& database, int64_t crawl);

// In the order in which they were written.
std::vector<CrawlNotes::ProblemRow> stored_problems(const Database& database, int64_t crawl);

// The pages that are broken whatever their status says, each with the reason: the request failed,
// or the redirects go round in a loop. `graph` must be that of the crawl.
std::map<PageId, std::string> unanswered_pages(const Database& database, int64_t crawl,
                                               const Graph& graph);

// By URL, for the pages that name one.
std::map<std::string, std::string, std::less<>> stored_canonicals(const Database& database,
                                                                  int64_t crawl);

// A page that has the same content, or the same title, as some other.
struct DuplicatePage {
  std::string same;    // "content" or "title".
  std::string shared;  // The hash of the content, or the title.
  int64_t pages;       // How many have it.
  std::string url;
  std::optional<std::string> canonical;
};

// In no order. Copies are among them.
std::vector<DuplicatePage> duplicate_pages(const Database& database, int64_t crawl);

}  // namespace sitepath
