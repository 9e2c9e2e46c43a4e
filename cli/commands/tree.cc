#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "base/unicode.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "report/tree_rows.h"

namespace sitepath {
namespace {

struct TreeArguments {
  std::string url;
  size_t depth = kAllLevels;
  bool why = false;
};

std::string tree_line(const Graph& graph, PageId page, bool why) {
  const Tree& tree = graph.tree;
  const size_t size = tree.branches[page].size;
  std::string line = printable(tree.names[page]);
  if (size > 1) line = styled(line, Style::kBold) + fmt::format(" ({})", counted(size, "page"));
  line += "  " + styled(printable(graph.short_name(page)), Style::kDim);
  if (why) {
    const Evidence evidence = tree.evidence[page];
    line += "  " + styled(fmt::format("[{}]", kind_of(evidence).reason),
                          evidence == Evidence::kClicks ? Style::kYellow : Style::kGreen);
  }
  return line + "\n";
}

void draw_tree(const Graph& graph, const std::vector<TreeRow>& rows, bool why) {
  // Past this depth the lines are drawn no further to the right.
  constexpr size_t kDeepestIndent = 40;
  std::vector<bool> is_last;  // By depth, for the pages above the present one.
  bool has_reached_strays = false;
  for (const TreeRow& row : rows) {
    if (is_out_closed()) return;
    if (row.depth == 0 && &row != rows.data() && graph.tree.evidence[row.page] != Evidence::kRoot &&
        !std::exchange(has_reached_strays, true))
      write_out("\nUnder no root:\n");
    is_last.resize(row.depth);
    is_last.push_back(row.is_last_child);
    std::string indent;
    for (size_t depth = 1; depth < std::min(row.depth, kDeepestIndent); ++depth)
      indent += is_last[depth] ? "    " : "│   ";
    if (row.depth > 0) indent += row.is_last_child ? "└── " : "├── ";
    write_out(indent + tree_line(graph, row.page, why));
  }
}

int show_tree(const Context& context, const TreeArguments& given) {
  constexpr size_t kScreenfuls = 200;
  const Site site = context.open_site();
  const Graph& graph = site.graph;
  graph.alphabet.require_tree();
  const std::vector<TreeRow> rows = tree_rows(
      graph.tree, given.url.empty() ? std::nullopt : std::optional(find_in_tree(graph, given.url)),
      given.depth);
  if (context.format != Format::kTable) {
    write_table(tree_table(graph, rows), context.format);
    return kDone;
  }
  draw_tree(graph, rows, given.why);
  flush_out();
  if (is_out_closed()) return kDone;
  const auto guesses = static_cast<size_t>(std::ranges::count(
      rows, Evidence::kClicks, [&](const TreeRow& row) { return graph.tree.evidence[row.page]; }));
  if (guesses > 0 && !given.why)
    hint(fmt::format("for {} the parent is only a guess from clicks; --why shows which",
                     counted(guesses, "page")));
  if (rows.size() > kScreenfuls && given.depth == kAllLevels)
    hint("--depth 1 shows only the top level, and a URL only what is under that page");
  return kDone;
}

}  // namespace

Command tree_command(Context& context) {
  const auto given = std::make_shared<TreeArguments>();
  return {"tree",
          "Show under which page each page is filed, with the size of each branch",
          {"tree --depth 1", "tree /plants/ --why"},
          context.for_reading(
              {optional_argument("URL", "Only this page and what is under it", given->url),
               count_option("--depth", "Only this many levels below the top", given->depth, 0),
               switch_option("--why", "Give the evidence for each parent", given->why)}),
          [&context, given] { return show_tree(context, *given); }};
}

}  // namespace sitepath
