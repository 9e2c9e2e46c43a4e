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

GraphDraft parse_edge_list(std::string_view text, const std::vector<std::string>& roots,
                           std::string_view file) {
  GraphDraft draft{.imported = true};
  Interner nodes;
  size_t number = 0;
  std::array<size_t, 3> order{0, 1, 2};
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const std::vector<std::string> cells = cells_of(line);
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
  if (draft.links.empty()) throw InputError("{} holds no edges", file);
  for (size_t node = 0; node < nodes.size(); ++node) draft.pages.push_back({.url = nodes[node]});
  for (const std::string& root : roots) {
    const std::optional<uint32_t> node = nodes.find(root);
    if (!node) throw InputError("the root '{}' is not a node of {}", root, file);
    draft.roots.push_back(*node);
  }
  if (roots.empty()) draft.roots.push_back(0);
  return draft;
}

}  // namespace sitepath
