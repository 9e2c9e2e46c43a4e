#include "graph/edge_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/ascii.h"
#include "base/error.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "graph/delimited_text.h"

namespace sitepath {
namespace {

constexpr size_t kEdgeCells = 3;
// Where the source, the label and the target stand in a row.
using CellOrder = std::array<size_t, kEdgeCells>;

// Nothing unless the row is a header.
std::optional<CellOrder> header_order(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = to_lower(cell);
  const auto place = [&](std::string_view name) {
    return static_cast<size_t>(std::ranges::find(cells, name) - cells.begin());
  };
  const CellOrder order{place("source"), place("label"), place("target")};
  return std::ranges::max(order) < cells.size() ? std::optional(order) : std::nullopt;
}

void read_declaration(std::string_view comment, Interner& nodes, GraphDraft& draft) {
  const auto take = [&](std::string_view opening) {
    if (!comment.starts_with(opening)) return false;
    comment.remove_prefix(opening.size());
    return true;
  };
  if (take("#! root ")) {
    draft.roots.push_back(nodes.intern(comment));
  } else if (take("#! node ")) {
    nodes.intern(comment);
  } else if (take("#! label ")) {
    const std::string_view name = comment.substr(0, comment.find(" = "));
    draft.declared_labels.push_back({std::string(name), std::string(comment.substr(std::min(
                                                            name.size() + 3, comment.size())))});
  }
}

// Two names that look the same, but of which one has an accent as a character of its own.
std::optional<std::string> name_in_two_forms(const Interner& names) {
  Interner recomposed;
  for (size_t i = 0; i < names.size(); ++i) {
    std::string name = composed(names[i]);
    if (name == names[i]) continue;
    if (names.find(name) || recomposed.find(name)) return name;
    recomposed.intern(name);
  }
  return std::nullopt;
}

class EdgeListReader {
 public:
  EdgeListReader(std::string_view text, std::string_view file)
      : text_(text, kEdgeCells), file_(file) {}

  EdgeList read(const std::vector<std::string>& roots) {
    if (text_.is_ambiguous())
      throw InputError(
          "{}: both commas and semicolons could part its cells; save the file as tab-separated "
          "text, or begin it with a line sep=, or sep=;",
          file_);
    while (const std::optional<TextRow> row = text_.next()) read_row(*row);
    if (title_ && list_.draft.links.empty()) refuse(*title_);
    if (nodes_.size() == 0) throw InputError("{} holds no edges", file_);
    add_pages(roots);
    warn_of_two_forms(nodes_, "nodes");
    warn_of_two_forms(list_.draft.texts, "labels");
    return std::move(list_);
  }

 private:
  void read_row(const TextRow& row) {
    GraphDraft& draft = list_.draft;
    const std::vector<std::string>& cells = row.cells;
    if (cells.empty()) return;
    const bool is_csv = text_.separator() != '\t';
    if (is_comment(row))
      return read_declaration(cells.size() == 1 ? cells[0] : trim(row.text), nodes_, draft);
    if (draft.links.empty() && read_heading(row)) return;
    if (!width_) width_ = row.width;
    // In CSV, a cell too many is most likely a comma that should have been in quotes.
    const bool is_whole = std::ranges::all_of(
        order_, [&](size_t place) { return place < cells.size() && !cells[place].empty(); });
    if (!is_whole || (is_csv && cells.size() > *width_) || (!is_csv && has_split_quote(row)))
      refuse(row);
    if (cells.size() > kEdgeCells && !has_header_ && !std::exchange(has_told_of_columns_, true))
      list_.warnings.push_back(fmt::format(
          "{}:{}: only the first three cells of a row are read, as its source, label and target",
          file_, row.line));
    const uint32_t source = nodes_.intern(cells[order_[0]]);
    draft.links.push_back(
        {source, nodes_.intern(cells[order_[2]]), draft.texts.intern(cells[order_[1]]), {}});
  }

  // A node's name may start with "#" too. A comment has no tab; in CSV, where it may well have
  // commas, it has too few of them, or a space after its mark.
  bool is_comment(const TextRow& row) const {
    if (!row.text.starts_with('#')) return false;
    if (text_.separator() == '\t') return row.cells.size() == 1;
    return row.cells.size() < kEdgeCells || row.text.starts_with("# ") ||
           row.text.starts_with("#! ");
  }

  // Returns whether the row, which comes before the first edge, is a header or a title.
  bool read_heading(const TextRow& row) {
    if (const std::optional<CellOrder> order = header_order(row.cells)) {
      order_ = *order;
      width_ = row.width;
      has_header_ = true;
      return true;
    }
    constexpr size_t kLastLineOfTitle = 5;
    if (has_header_ || row.cells.size() > 1 || row.line > kLastLineOfTitle) {
      // If no edge follows what looked like a title, then that was the first row to go wrong.
      if (title_ && row.cells.size() == 1) refuse(*title_);
      return false;
    }
    if (!title_) title_ = row;
    list_.warnings.push_back(fmt::format("{}:{}: taken for a title, and left out: {}", file_,
                                         row.line, utf8_prefix(row.cells[0], 80)));
    return true;
  }

  // Whether a tab inside a quoted cell has been taken for a separator.
  static bool has_split_quote(const TextRow& row) {
    return row.cells.size() != kEdgeCells &&
           std::ranges::any_of(split(row.text, '\t'), [](std::string_view cell) {
             return trim(cell).starts_with('"') && !trim(cell).ends_with('"');
           });
  }

  std::string fault_of(const TextRow& row) const {
    const size_t cells = row.cells.size();
    if (text_.separator() == '\t' && has_split_quote(row))
      return "a quoted cell holds a tab or a line break";
    if (text_.separator() != '\t' && width_ && cells > *width_)
      return fmt::format(
          "found {} cells where the first row has {}; a cell that holds '{}' needs quotes", cells,
          *width_, text_.separator());
    if (cells >= kEdgeCells) return "a cell is empty";
    if (cells > 1 || text_.separator() != '\t') return "found " + counted(cells, "cell");
    for (const auto& [separator, name] :
         {std::pair(';', "semicolons"), {',', "commas"}, {'|', "bars"}, {' ', "spaces"}}) {
      if (std::ranges::count(row.text, separator) >= 2)
        return fmt::format("found {} and no tabs; save the file as tab-separated text", name);
    }
    return "found no tabs";
  }

  [[noreturn]] void refuse(const TextRow& row) const {
    const std::string separator =
        text_.separator() == '\t' ? "<TAB>" : std::string(1, text_.separator());
    throw InputError("{0}:{1}: expected source{2}label{2}target, but {3}: {4}", file_, row.line,
                     separator, fault_of(row), utf8_prefix(row.text, 80));
  }

  void add_pages(const std::vector<std::string>& roots) {
    GraphDraft& draft = list_.draft;
    for (size_t node = 0; node < nodes_.size(); ++node)
      draft.pages.push_back({.url = draft.urls.intern(nodes_[node])});
    if (!roots.empty()) draft.roots.clear();
    for (const std::string& root : roots) {
      const std::optional<uint32_t> node = nodes_.find(root);
      if (!node) throw InputError("the root '{}' is not a node of {}", root, file_);
      draft.roots.push_back(*node);
    }
    if (draft.roots.empty()) draft.roots.push_back(draft.links.empty() ? 0 : draft.links[0].source);
  }

  void warn_of_two_forms(const Interner& names, std::string_view what) {
    if (const std::optional<std::string> name = name_in_two_forms(names)) {
      list_.warnings.push_back(
          fmt::format("{}: '{}' is written in two Unicode forms, composed and decomposed, which "
                      "makes two {}; if they are one, convert the file to NFC",
                      file_, *name, what));
    }
  }

  DelimitedText text_;
  std::string_view file_;
  EdgeList list_{.draft = {.imported = true}};
  Interner nodes_;
  CellOrder order_{0, 1, 2};
  std::optional<size_t> width_;  // That of the header, or else of the first edge.
  std::optional<TextRow> title_;
  bool has_header_ = false;
  bool has_told_of_columns_ = false;
};

}  // namespace

std::string edge_list_cell(std::string_view text) {
  if (unquoted(text) == text && !text.starts_with('"')) return std::string(text);
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

EdgeList parse_edge_list(std::string_view text, const std::vector<std::string>& roots,
                         std::string_view file) {
  return EdgeListReader(text, file).read(roots);
}

}  // namespace sitepath
