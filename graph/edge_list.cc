#include "graph/edge_list.h"

#include <fmt/core.h>

#include <algorithm>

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

bool is_header(const std::vector<std::string>& cells) {
  return to_lower(join(cells, " ")) == "source label target";
}

// What is wrong with a row, or "".
std::string fault_of(std::string_view line, const std::vector<std::string>& cells) {
  if (cells.size() == 3) return cells[0].empty() || cells[1].empty() ? "a cell is empty" : "";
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
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const std::vector<std::string> cells = cells_of(line);
    if (cells.empty() || (cells.size() == 1 && line.starts_with('#'))) continue;
    if (draft.links.empty() && is_header(cells)) continue;
    if (const std::string fault = fault_of(line, cells); !fault.empty()) {
      throw InputError("{}:{}: expected source<TAB>label<TAB>target, but {}: {}", file, number,
                       fault, utf8_prefix(line, 80));
    }
    const uint32_t source = nodes.intern(cells[0]);
    draft.links.push_back({source, nodes.intern(cells[2]), draft.texts.intern(cells[1]), {}});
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
