#include "graph/delimited_text.h"

#include <algorithm>

#include "base/ascii.h"

namespace sitepath {

std::string unquoted(std::string_view cell) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  cell = trim(cell);
  while (cell.starts_with(kNoBreakSpace)) cell = trim(cell.substr(kNoBreakSpace.size()));
  while (cell.ends_with(kNoBreakSpace))
    cell = trim(cell.substr(0, cell.size() - kNoBreakSpace.size()));
  if (cell.size() < 2 || cell.front() != '"' || cell.back() != '"') return std::string(cell);
  std::string text;
  for (size_t i = 1; i + 1 < cell.size(); ++i) {
    text += cell[i];
    if (cell[i] == '"' && cell[i + 1] == '"') ++i;
  }
  return text;
}

DelimitedText::DelimitedText(std::string_view text, size_t columns) : rest_(text) {
  // Excel reads, and some programs write, a first line that names the separator.
  constexpr std::string_view kNaming = "sep=";
  if (text.starts_with(kNaming) && text.find('\n') == kNaming.size() + 1) {
    separator_ = text[kNaming.size()];
    rest_.remove_prefix(kNaming.size() + 2);
    ++line_;
    return;
  }
  if (rows_with('\t', columns) > 0) return;
  const size_t with_commas = rows_with(',', columns);
  const size_t with_semicolons = rows_with(';', columns);
  if (with_commas + with_semicolons == 0) return;
  separator_ = with_commas >= with_semicolons ? ',' : ';';
  is_ambiguous_ = with_commas == with_semicolons;
}

// How many of the first rows the separator parts into that many cells. Lines that start with "#"
// may be comments, and do not count.
size_t DelimitedText::rows_with(char separator, size_t columns) const {
  constexpr size_t kSampledRows = 100;
  DelimitedText trial = *this;
  trial.separator_ = separator;
  size_t found = 0;
  for (size_t rows = 0; rows < kSampledRows;) {
    const std::optional<TextRow> row = trial.next();
    if (!row) break;
    if (row->text.starts_with('#')) continue;
    ++rows;
    if (row->cells.size() >= columns) ++found;
  }
  return found;
}

size_t DelimitedText::cell_length(std::string_view row) const {
  size_t end = std::min(row.find_first_not_of(' '), row.size());
  if (separator_ != '\t' && row.substr(end).starts_with('"')) {
    // A doubled quote ends one quoted run and begins the next. One that is never closed is plain
    // text.
    size_t after = end;
    while (after < row.size() && row[after] == '"' &&
           row.find('"', after + 1) != std::string_view::npos)
      after = row.find('"', after + 1) + 1;
    end = after;
  }
  while (end < row.size() && row[end] != separator_ && row[end] != '\n') ++end;
  return end;
}

std::optional<TextRow> DelimitedText::next() {
  if (rest_.empty()) return std::nullopt;
  TextRow row{.line = line_};
  size_t length = 0;
  for (bool goes_on = true; goes_on; length += goes_on ? 1 : 0) {
    const std::string_view cell = rest_.substr(length, cell_length(rest_.substr(length)));
    row.cells.push_back(unquoted(cell));
    length += cell.size();
    goes_on = length < rest_.size() && rest_[length] == separator_;
  }
  row.text = rest_.substr(0, length);
  row.width = row.cells.size();
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  line_ += 1 + std::count(row.text.begin(), row.text.end(), '\n');
  rest_.remove_prefix(std::min(length + 1, rest_.size()));
  return row;
}

}  // namespace sitepath
