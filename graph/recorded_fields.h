// The values of the recorded fields (graph/fields.h) on their way from a page into the file. A
// page's reader notes them, a crawl gathers them by address, and the graph has a column for each
// field. Nothing here knows which fields there are, and until it reaches its column every value is
// a text.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/interner.h"
#include "graph/column.h"
#include "graph/fields.h"

namespace sitepath {

// Those of one page. A field that it leaves out, or gives as "", is null.
struct PageValues {
  std::vector<std::tuple<std::string, std::string>> by_name;

  // The first value that is not empty stays. A truth is given as the number 0 or 1.
  void note(std::string_view field, std::string_view text);
  void note(std::string_view field, int64_t number) { note(field, std::to_string(number)); }

  static auto fields(auto& self) { return std::tie(self.by_name); }
};

// Those of a crawl's addresses, which are known by their numbers. It takes four bytes for each
// address and field, and keeps equal texts once.
class ValueTable {
 public:
  ValueTable() { texts_.intern(""); }

  void set(uint32_t address, const Field& field, std::string_view text);
  void set(uint32_t address, const PageValues& values);
  void clear(uint32_t address);

  // "" if it has not been set.
  std::string_view text(uint32_t address, const Field& field) const;

 private:
  Interner texts_;  // The first is "", which is what a column starts out with.
  std::vector<std::vector<uint32_t>> columns_{all_fields().size()};
};

// One field of all the pages of a graph. Its type says which of the two arrays is filled.
struct FieldColumn {
  std::string name;
  Strings texts;
  Column<int64_t> numbers;

  // `addresses` holds, by page, its number in `values`.
  static FieldColumn from(const Field& field, const ValueTable& values,
                          std::span<const uint32_t> addresses);
  Value at(PageId page, FieldType type) const;

  static void columns(auto& self, auto& member) {
    member("name", self.name);
    member("texts", self.texts);
    member("numbers", self.numbers);
  }
};

// There are none in an imported graph, or in a crawl of format 1.
class RecordedFields {
 public:
  void add(FieldColumn column) { columns_.push_back(std::move(column)); }
  // Null if there is none.
  const FieldColumn* find(std::string_view field) const;

  // A crawl of format 2 has no such columns, but it has six fields in a layout of its own.
  bool has_in_format_2(std::string_view field) const;
  Value in_format_2(std::string_view field, PageId page, bool is_parsed) const;

  static void columns(auto& self, auto& member) {
    member("fields", self.columns_);
    member("canonicals", self.canonicals_);
    member("descriptions", self.descriptions_);
    member("headings", self.headings_);
    member("measures", self.measures_);
    member("languages", self.languages_);
  }

 private:
  struct Measures {
    static constexpr size_t kStoredSize = 16;

    int64_t bytes;  // -1 if it is not known.
    uint32_t words;
    uint32_t language;  // A row of `languages_`.
  };

  std::vector<FieldColumn> columns_;

  // Only a crawl of format 2 has these.
  Strings canonicals_;
  Strings descriptions_;
  Strings headings_;
  Column<Measures> measures_;
  Strings languages_;
};

}  // namespace sitepath
