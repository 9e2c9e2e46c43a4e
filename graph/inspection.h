// What a crawl found when it followed up its pages' references: the findings, and what it could not
// judge. It is stored with the graph but is no part of it, since an asset is not a page.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "graph/column.h"

namespace sitepath {

// A place to mend. All but the line are rows of Inspection::texts.
struct StoredFinding {
  static constexpr size_t kStoredSize = 20;

  uint32_t rule;
  uint32_t page;  // The URL of the page, style sheet or sitemap that holds the reference.
  uint32_t line;  // Counts from 1, and is 0 if the finding has none.
  uint32_t target;
  uint32_t detail;
};

// Something that a rule could not judge.
struct Unjudged {
  std::string rule;
  std::string detail;
  bool is_total = false;  // The rule could judge nothing at all.

  static auto fields(auto& self) { return std::tie(self.rule, self.detail, self.is_total); }
};

// The folder that a crawl read.
struct SourceFolder {
  std::string path;  // As the user wrote it. It is empty if the crawl read no folder.
  std::string base_url;
  std::vector<std::string> htm_indexes;  // Sorted. The directories' URLs whose page is index.htm.
  // Sorted. Each address that _redirects rewrites, and the URL of the file that it is answered
  // with.
  std::vector<std::tuple<std::string, std::string>> rewrites;

  // The path of the file that the URL names, or "" if it names none.
  std::string file_of(std::string_view url) const;

  static auto fields(auto& self) {
    return std::tie(self.path, self.base_url, self.htm_indexes, self.rewrites);
  }
};

struct Inspection {
  bool exists = false;  // An imported graph has none, nor has a crawl of format 1.
  bool was_rendered = false;
  Strings texts;
  Column<StoredFinding> findings;
  // Sorted. The rows of `texts` that are the details of findings whose targets gave no answer.
  std::vector<uint32_t> silent_details;
  std::vector<Unjudged> unjudged;
  std::vector<std::string> rules;  // Those that were tried. A crawl of format 2 does not list them.
  // Sorted. These answer 200, but with what the site shows for any unknown address.
  Strings not_found_pages;
  SourceFolder folder;

  // False for a rule that is newer than the crawl.
  bool has_tried(std::string_view rule) const;
  bool had_no_answer(const StoredFinding& finding) const;

  static void columns(auto& self, auto& member) {
    member("exists", self.exists);
    member("was_rendered", self.was_rendered);
    member("texts", self.texts);
    member("faults", self.findings);
    member("silent_details", self.silent_details);
    member("rules", self.rules);
    member("doubts", self.unjudged);
    member("not_found_pages", self.not_found_pages);
    member("folder", self.folder);
  }
};

}  // namespace sitepath
