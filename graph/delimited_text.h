// Splits a table that is saved as text into cells. Tabs part them if they give one of the first
// hundred rows enough cells, and otherwise commas or semicolons do, as spreadsheets write CSV.
//
// Spaces around a cell and empty cells at the end of a row are dropped, and a cell may stand in
// double quotes. Only in CSV can quotes hold the separator or a line break.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

struct TextRow {
  size_t line;            // Counts from 1.
  std::string_view text;  // As written.
  std::vector<std::string> cells;
  size_t width;  // The number of cells with the empty ones at the end.
};

class DelimitedText {
 public:
  // The text has "\n" line ends, and must outlive this. `columns` is how many a row should have at
  // least, which tells a separator from a comma or semicolon inside a cell.
  DelimitedText(std::string_view text, size_t columns);

  char separator() const { return separator_; }
  // Whether commas and semicolons would both part the first rows into enough cells.
  bool is_ambiguous() const { return is_ambiguous_; }

  std::optional<TextRow> next();

 private:
  size_t cell_length(std::string_view row) const;
  size_t rows_with(char separator, size_t columns) const;

  std::string_view rest_;
  size_t line_ = 1;
  char separator_ = '\t';
  bool is_ambiguous_ = false;
};

// The text of a cell, without the spaces and quotes around it.
std::string unquoted(std::string_view cell);

}  // namespace sitepath
