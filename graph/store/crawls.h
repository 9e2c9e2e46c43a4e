// The crawls in a database, and the rows behind the SQL views. A crawl is invisible to readers
// until it is finished.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/store/database.h"

namespace sitepath {

struct Crawl {
  int64_t id = 0;
  std::string source;  // The start URLs or the file, for people.
  std::string job;     // A digest of the settings that decide which pages are found.
  std::string parser;  // A digest of the reader's options, which decide what is read from a page.
  int64_t started = 0;
  int64_t finished = 0;  // Seconds since 1970, or 0.
  int64_t pages = 0;
  int64_t links = 0;
  // A digest of all from which its graph was made, or "". Two crawls with the same have one graph.
  std::string inputs;
  // The id under which its rows lie. That is its own, unless it repeats an earlier crawl.
  int64_t rows_of = 0;
};

// What a crawl learnt that is not part of the graph.
struct CrawlNotes {
  struct Redirect {
    std::string source;
    std::string target;
    int status;
  };
  struct Content {
    uint32_t document;
    uint64_t hash;  // Of the body.
  };
  struct ProblemRow {
    std::string kind;
    std::string url;
    std::string detail;
    auto operator<=>(const ProblemRow&) const = default;
  };

  struct Asset {
    std::string url;
    std::optional<int> status;  // At the end of its redirects.
    std::string content_type;
    std::optional<uint64_t> bytes;
  };

  std::vector<Redirect> redirects;
  std::vector<Content> contents;  // One for each parsed page, in the order of their documents.
  std::vector<ProblemRow> problems;
  std::vector<Asset> assets;
};

// Newest first.
std::vector<Crawl> finished_crawls(const Database& database);
std::optional<Crawl> unfinished_crawl(const Database& database);

// The finished crawl with this id, or the newest. Throws InputError if there is none.
Crawl choose_crawl(const Database& database, std::optional<int64_t> id = std::nullopt);

// Drops any unfinished crawl. Takes `source`, `job` and `parser` from the argument.
Crawl begin_crawl(const Database& database, Crawl crawl);

// Writes all rows but those of the tree, makes the crawl the newest, and drops all but the `keep`
// newest.
void finish_crawl(const Database& database, Crawl crawl, const Graph& graph,
                  const CrawlNotes& notes, size_t keep);

// The same for a crawl that has found just what `last` did. It shares the rows and the structures
// of that one, and they last as long as either crawl does.
void finish_as_repeat(const Database& database, Crawl crawl, const Crawl& last, size_t keep);

// No later crawl will be taken for a repeat of this one.
void forget_inputs(const Database& database, int64_t crawl);

void write_tree_rows(const Database& database, int64_t crawl, const Tree& tree);

void delete_crawl(const Database& database, int64_t id);

}  // namespace sitepath
