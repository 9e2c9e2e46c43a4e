#include "graph/edge_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/ascii.h"
#include "base/error.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace sitepath {
namespace {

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

std::vector<std::string> cells_of(std::string_view line) {
  std::vector<std::string> cells;
  for (const std::string_view cell : split(line, '\t')) cells.push_back(unquoted(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

// Where the source, label and target stand, if the row is a header.
std::optional<std::array<size_t, 3>> header_order(std::vector<std::string> cells) {
  constexpr std::array<std::string_view, 3> kNames{"source", "label", "target"};
  for (std::string& cell : cells) cell = to_lower(cell);
  if (!std::ranges::is_permutation(cells, kNames)) return std::nullopt;
  const auto place = [&](std::string_view name) {
    return static_cast<size_t>(std::ranges::find(cells, name) - cells.begin());
  };
  return std::array{place(kNames[0]), place(kNames[1]), place(kNames[2])};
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

// What is wrong with a row, or "".
std::string fault_of(std::string_view line, const std::vector<std::string>& cells) {
  if (cells.size() == 3) return cells[0].empty() || cells[1].empty() ? "a cell is empty" : "";
  if (std::ranges::any_of(cells, [](const std::string& cell) { return cell.starts_with('"'); }))
    return "a quoted cell holds a tab or a line break";
  if (cells.size() > 1) return fmt::format("found {} cells", cells.size());
  for (const auto& [separator, name] :
       {std::pair(';', "semicolons"), {',', "commas"}, {'|', "bars"}, {' ', "spaces"}}) {
    if (std::ranges::count(line, separator) >= 2)
      return fmt::format("found {} and no tabs; save the file as tab-separated text", name);
  }
  return "found no tabs";
}

}  // namespace

std::string edge_list_cell(std::string_view text) {
  if (unquoted(text) == text && !text.starts_with('"')) return std::string(text);
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

GraphDraft parse_edge_list(std::string_view text, const std::vector<std::string>& roots,
                           std::string_view file) {
  GraphDraft draft{.imported = true};
  Interner nodes;
  size_t number = 0;
  std::array<size_t, 3> order{0, 1, 2};
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const std::vector<std::string> cells = cells_of(line);
    if (cells.size() == 1 && line.starts_with('#')) read_declaration(cells[0], nodes, draft);
    if (cells.empty() || (cells.size() == 1 && line.starts_with('#'))) continue;
    if (const auto header = draft.links.empty() ? header_order(cells) : std::nullopt) {
      order = *header;
      continue;
    }
    if (const std::string fault = fault_of(line, cells); !fault.empty()) {
      throw InputError("{}:{}: expected source<TAB>label<TAB>target, but {}: {}", file, number,
                       fault, utf8_prefix(line, 80));
    }
    const uint32_t source = nodes.intern(cells[order[0]]);
    draft.links.push_back(
        {source, nodes.intern(cells[order[2]]), draft.texts.intern(cells[order[1]]), {}});
  }
  if (nodes.size() == 0) throw InputError("{} holds no edges", file);
  if (!roots.empty()) draft.roots.clear();
  for (size_t node = 0; node < nodes.size(); ++node) draft.pages.push_back({.url = nodes[node]});
  for (const std::string& root : roots) {
    const std::optional<uint32_t> node = nodes.find(root);
    if (!node) throw InputError("the root '{}' is not a node of {}", root, file);
    draft.roots.push_back(*node);
  }
  if (draft.roots.empty()) draft.roots.push_back(draft.links.empty() ? 0 : draft.links[0].source);
  return draft;
}

}  // namespace sitepath
