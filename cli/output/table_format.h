// Prints a table in each of the output formats.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/names.h"
#include "base/table.h"
#include "cli/output/json.h"

namespace sitepath {

enum class Format { kTable, kCsv, kTsv, kJson, kJsonLines };
constexpr Names<Format, 5> kTableFormats{{{Format::kTable, "table"},
                                          {Format::kCsv, "csv"},
                                          {Format::kTsv, "tsv"},
                                          {Format::kJson, "json"},
                                          {Format::kJsonLines, "jsonl"}}};

// Where a table goes.
struct TableSink {
  std::function<void(std::string_view)> write;
  // Whether the reader has gone, so that the remaining rows need not be made.
  bool (*is_closed)() = [] { return false; };
  std::optional<size_t> width;  // Set for a terminal.
};

TableSink standard_output();

// `more` is added to the object in JSON, and left out of the other formats.
void write_table(const Table& table, Format format, const Json::Members& more = {},
                 const TableSink& sink = standard_output());

// Writes rows one at a time, for results too large to gather in a table. The format must be CSV,
// TSV or JSON lines, in which a line does not depend on the rows after it.
class RowWriter {
 public:
  // Writes the header, if the format has one.
  RowWriter(std::vector<std::string> columns, Format format, TableSink sink);

  void write(std::span<const Value> row) const;

 private:
  std::vector<std::string> columns_;
  Format format_;
  TableSink sink_;
};

// For a result that is one record: as text for people, as an object, or as a table.
void write_record(std::string_view text, const Json& object, const Table& table, Format format);

// For people: aligned, and within `width` columns if there is one.
std::string aligned_table(const Table& table, std::optional<size_t> width);

}  // namespace sitepath
