#include "cli/output/table_format.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "base/ascii.h"
#include "base/unicode.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

constexpr size_t kGap = 2;
constexpr size_t kNarrowest = 4;

bool is_number(const Value& value) {
  return std::holds_alternative<int64_t>(value) || std::holds_alternative<double>(value);
}

// A cell as the terminal is to show it. Most are plain texts, and need no copy.
class ShownCell {
 public:
  explicit ShownCell(const Value& value) {
    const auto* given = std::get_if<std::string_view>(&value);
    is_plain_ = given != nullptr && printable_ascii_length(*given) == given->size();
    text_ = is_plain_ ? *given : (escaped_ = printable(to_text(value)));
  }
  ShownCell(const ShownCell&) = delete;
  ShownCell& operator=(const ShownCell&) = delete;

  std::string_view text() const { return text_; }
  size_t width() const { return is_plain_ ? text_.size() : display_width(text_); }

 private:
  std::string escaped_;
  std::string_view text_;
  bool is_plain_;
};

bool looks_like_formula(std::string_view text) {
  const std::string_view inner = trim(text, " \"");
  return !inner.empty() && std::string_view("=+-@").find(inner[0]) != std::string_view::npos &&
         !parse_decimal(text);
}

void append_separated(const Value& value, Format format, std::string& line) {
  const ShownCell cell(value);
  const std::string_view text = cell.text();
  const bool is_formula = !is_number(value) && looks_like_formula(text);
  const auto holds = [&](char c) { return text.find(c) != std::string_view::npos; };
  const bool is_quoted = format == Format::kTsv ? !is_formula && text.starts_with('"')
                                                : holds(',') || holds(';') || holds('"');
  if (is_quoted) line += '"';
  if (is_formula) line += '\'';
  if (!is_quoted) {
    line += text;
    return;
  }
  for (const char c : text) line.append(c == '"' ? 2 : 1, c);
  line += '"';
}

// The longest start of `text` that fits.
std::string_view fitting(std::string_view text, size_t width) {
  size_t end = 0;
  for (size_t next = 0, used = 0;
       next < text.size() && (used += display_width(next_character(text, next))) <= width;)
    end = next;
  return text.substr(0, end);
}

// The end of a URL tells more than its start.
std::string shortened(std::string_view text, size_t width) {
  const bool is_url =
      text.find(' ') == std::string::npos && text.find('/') != std::string::npos && is_ascii(text);
  return is_url ? "…" + std::string(text.substr(text.size() - width + 1))
                : std::string(fitting(text, width - 1)) + "…";
}

std::vector<size_t> column_widths(const Table& table, std::optional<size_t> limit) {
  std::vector<size_t> widths;
  for (const std::string& name : table.columns()) widths.push_back(display_width(printable(name)));
  for (size_t row = 0; row < table.size(); ++row) {
    for (size_t column = 0; column < widths.size(); ++column)
      widths[column] = std::max(widths[column], ShownCell(table[row][column]).width());
  }
  // A single column is left whole: the terminal wraps it, and it can be copied.
  if (!limit || widths.size() < 2) return widths;
  for (size_t total = std::accumulate(widths.begin(), widths.end(), kGap * (widths.size() - 1));
       total > *limit; --total) {
    size_t& widest = *std::ranges::max_element(widths);
    if (widest <= kNarrowest) break;
    --widest;
  }
  return widths;
}

void write_aligned(const Table& table, const TableSink& sink) {
  const std::vector<size_t> widths = column_widths(table, sink.width);
  std::vector<bool> to_the_right(widths.size());
  for (size_t row = 0; row < table.size(); ++row) {
    for (size_t column = 0; column < widths.size(); ++column)
      to_the_right[column] = to_the_right[column] || is_number(table[row][column]);
  }
  std::string line;
  const auto fill_line = [&](std::span<const Value> cells) {
    line.clear();
    size_t spaces = 0;  // Those after the last cell are never written.
    for (size_t column = 0; column < cells.size(); ++column) {
      const ShownCell cell(cells[column]);
      const bool fits = cell.width() <= widths[column];
      const std::string cut = fits ? "" : shortened(cell.text(), widths[column]);
      const size_t padding = widths[column] - (fits ? cell.width() : display_width(cut));
      line.append(spaces + (to_the_right[column] ? padding : 0), ' ')
          .append(fits ? cell.text() : cut);
      spaces = kGap + (to_the_right[column] ? 0 : padding);
    }
    line.resize(line.find_last_not_of(' ') + 1);
  };
  fill_line(std::vector<Value>(table.columns().begin(), table.columns().end()));
  sink.write((sink.width ? styled(line, Style::kBold) : line) + "\n");
  for (size_t row = 0; row < table.size() && !sink.is_closed(); ++row) {
    fill_line(table[row]);
    sink.write(line += '\n');
  }
}

// One line, with its line break. A text that a spreadsheet would take for a formula gets a leading
// apostrophe, and control codes are escaped.
std::string separated_row(std::span<const Value> cells, Format format) {
  std::string line;
  for (const Value& cell : cells) {
    append_separated(cell, format, line);
    line += format == Format::kCsv ? ',' : '\t';
  }
  line.back() = '\n';
  // An empty line would be no row at all.
  return line.size() == 1 ? "\"\"\n" : line;
}

// The text of Json::table(), a row at a time, since all of it can be much larger than the table.
void write_json_object(const Table& table, const Json::Members& more, const TableSink& sink) {
  sink.write("{\"columns\":" + Json(table.columns()).text() + ",\"rows\":[");
  for (size_t row = 0; row < table.size() && !sink.is_closed(); ++row) {
    if (row > 0) sink.write(",");
    sink.write(Json::array(table[row], [](const Value& cell) { return Json(cell); }).text());
  }
  sink.write("]");
  for (const auto& [name, value] : more) {
    sink.write("," + Json(name).text() + ":");
    sink.write(value.text());
  }
  sink.write("}\n");
}

}  // namespace

std::string aligned_table(const Table& table, std::optional<size_t> width) {
  std::string text;
  write_aligned(table, {.write = [&](std::string_view line) { text += line; }, .width = width});
  return text;
}

void write_record(std::string_view text, const Json& object, const Table& table, Format format) {
  if (format == Format::kTable) return write_out(text);
  if (format == Format::kJson || format == Format::kJsonLines) return write_json(object);
  write_table(table, format);
}

TableSink standard_output() { return {write_out, is_out_closed, terminal_width(Stream::kOut)}; }

void write_table(const Table& table, Format format, const Json::Members& more,
                 const TableSink& sink) {
  if (format == Format::kTable) return write_aligned(table, sink);
  if (format == Format::kJson) return write_json_object(table, more, sink);
  const RowWriter writer(table.columns(), format, sink);
  for (size_t row = 0; row < table.size() && !sink.is_closed(); ++row) writer.write(table[row]);
}

RowWriter::RowWriter(std::vector<std::string> columns, Format format, TableSink sink)
    : columns_(std::move(columns)), format_(format), sink_(std::move(sink)) {
  assert(format == Format::kCsv || format == Format::kTsv || format == Format::kJsonLines);
  if (format != Format::kJsonLines) write(std::vector<Value>(columns_.begin(), columns_.end()));
}

void RowWriter::write(std::span<const Value> row) const {
  assert(row.size() == columns_.size());
  if (format_ != Format::kJsonLines) return sink_.write(separated_row(row, format_));
  Json::Members members;
  for (size_t column = 0; column < row.size(); ++column)
    members.emplace_back(columns_[column], row[column]);
  sink_.write(Json::object(members).text() + "\n");
}

}  // namespace sitepath
