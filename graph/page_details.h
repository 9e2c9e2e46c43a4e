// What a page says of itself, and how large it is.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>

#include "base/table.h"
#include "graph/column.h"
#include "graph/ids.h"

namespace sitepath {

// As a page was read.
struct PageDescription {
  std::string description;
  std::string language;  // As its <html> names it.
  uint32_t words = 0;    // As the word index splits them, and without the site's frame.

  static auto fields(auto& self) { return std::tie(self.description, self.language, self.words); }
};

struct PageMeasures {
  static constexpr size_t kStoredSize = 16;
  static constexpr int64_t kUnknown = -1;

  int64_t bytes = kUnknown;  // Of the body, after decompression.
  uint32_t words = 0;
  uint32_t language = 0;  // A row of PageDetails::languages.

  Value known_bytes() const { return bytes == kUnknown ? Value() : Value(bytes); }
};

// All but `languages` are by page. They are empty in an imported graph, and in a crawl of format 1.
struct PageDetails {
  Strings canonicals;
  Strings descriptions;
  Strings headings;
  Column<PageMeasures> measures;
  Strings languages;

  bool exist() const { return !measures.empty(); }

  static void columns(auto& self, auto& member) {
    member("canonicals", self.canonicals);
    member("descriptions", self.descriptions);
    member("headings", self.headings);
    member("measures", self.measures);
    member("languages", self.languages);
  }
};

}  // namespace sitepath
