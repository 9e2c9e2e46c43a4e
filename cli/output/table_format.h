// Prints a table in each of the output formats.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/table.h"
#include "cli/output/json.h"

namespace sitepath {

enum class Format { kTable, kCsv, kTsv, kJson, kJsonLines };
constexpr std::array<std::string_view, 5> kFormatNames = {"table", "csv", "tsv", "json", "jsonl"};

// `more` is added to the object in JSON, and left out of the other formats.
void write_table(const Table& table, Format format, const Json::Members& more = {});

// For a result that is one record: as text for people, as an object, or as a table.
void write_record(std::string_view text, const Json& object, const Table& table, Format format);

// For people: aligned, and within `width` columns if there is one.
std::string aligned_table(const Table& table, std::optional<size_t> width);

// One line, with its line break. A text that a spreadsheet would take for a formula gets a leading
// apostrophe, and control codes are escaped.
std::string separated_row(std::span<const Value> cells, Format format);

}  // namespace sitepath
