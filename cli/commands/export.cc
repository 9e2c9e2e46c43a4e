#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "base/ascii.h"
#include "base/error.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "report/graph_formats.h"
#include "report/tree_rows.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 7> kFormats{"graphml", "dot",   "csv",     "tsv",
                                                   "json",    "jsonl", "ntriples"};
constexpr std::array<std::string_view, 6> kPageColumns{"url",   "status",       "title",
                                                       "depth", "content_type", "internal"};
constexpr std::array<std::string_view, 6> kLinkColumns{"source", "target",    "text",
                                                       "region", "direction", "labels"};
using Row = std::array<Value, 6>;

struct ExportArguments {
  std::optional<std::string> query;
  std::string format;
  std::string output;
  bool pages = false;
  bool tree = false;
  QueryOptions options;
};

template <class Visit>
void for_each_row(const Subgraph& subgraph, bool of_pages, const Visit& visit) {
  const Graph& graph = subgraph.graph();
  if (!of_pages) {
    return subgraph.for_each_link([&](const Subgraph::Link& link) {
      visit(Row{graph.urls[link.source], graph.urls[link.target], link.text, link.region,
                link.direction, join(link.labels, " ")});
    });
  }
  for (const PageId page : subgraph.pages()) {
    const PageFacts facts = graph.facts[page];
    visit(Row{graph.urls[page], facts.known_status(), graph.titles[page], facts.known_depth(),
              graph.content_type(page), facts.internal});
  }
}

std::vector<std::string> exported_columns(bool of_pages) {
  const auto& columns = of_pages ? kPageColumns : kLinkColumns;
  return {columns.begin(), columns.end()};
}

void write_separated(const Subgraph& subgraph, bool of_pages, Format format,
                     const TextSink& write) {
  const RowWriter writer(exported_columns(of_pages), format, {write});
  for_each_row(subgraph, of_pages, [&](const Row& row) { writer.write(row); });
}

// Pages and links share one stream, so each line says which it is.
void write_json_lines(const Subgraph& subgraph, bool of_pages, const TextSink& write) {
  std::vector<std::string> columns = exported_columns(of_pages);
  columns.insert(columns.begin(), "type");
  std::vector<Value> line(columns.size(), std::string_view(of_pages ? "page" : "link"));
  const RowWriter writer(std::move(columns), Format::kJsonLines, {write});
  for_each_row(subgraph, of_pages, [&](const Row& row) {
    std::ranges::copy(row, line.begin() + 1);
    writer.write(line);
  });
}

void write_json_table(const Subgraph& subgraph, bool of_pages, const TextSink& write) {
  Table table(exported_columns(of_pages));
  for_each_row(subgraph, of_pages, [&](const Row& row) { table.add_row(row); });
  write_table(table, Format::kJson, {}, {write});
}

void write_tree_table(const Subgraph& subgraph, Format format, const TextSink& write) {
  const Graph& graph = subgraph.graph();
  std::vector<TreeRow> rows = tree_rows(graph.tree, std::nullopt, kAllLevels);
  std::erase_if(rows, [&](const TreeRow& row) {
    return !std::ranges::binary_search(subgraph.pages(), row.page);
  });
  write_table(tree_table(graph, rows), format, {}, {write});
}

std::string chosen_format(const ExportArguments& given) {
  if (!given.format.empty()) return given.format;
  std::string ending = to_lower(trim(fs::path(given.output).extension().string(), "."));
  if (ending.empty()) return "csv";
  if (ending == "gv") return "dot";
  if (ending == "nt") return "ntriples";
  if (!contains(kFormats, ending))
    throw InputError("the name {} does not tell the format; give --format", given.output);
  return ending;
}

void write_subgraph(const Subgraph& subgraph, const std::string& format,
                    const ExportArguments& given, const TextSink& write) {
  if (format == "graphml") return write_graphml(subgraph, write);
  if (format == "dot") return write_dot(subgraph, write);
  if (format == "ntriples") return write_ntriples(subgraph, write);
  if (subgraph.is_tree()) return write_tree_table(subgraph, value_in(kTableFormats, format), write);
  if (format == "json") return write_json_table(subgraph, given.pages, write);
  if (format != "jsonl")
    return write_separated(subgraph, given.pages, format == "tsv" ? Format::kTsv : Format::kCsv,
                           write);
  write_json_lines(subgraph, true, write);
  if (!given.pages) write_json_lines(subgraph, false, write);
}

int export_graph(const Context& context, const ExportArguments& given) {
  const std::string format = chosen_format(given);
  const Site site = context.open_site();
  const Subgraph subgraph(site, given.query, given.options,
                          given.tree ? Subgraph::Edges::kTree : Subgraph::Edges::kLinks);
  if (given.output.empty() || given.output == "-") {
    write_subgraph(subgraph, format, given, write_out);
    return kDone;
  }
  std::error_code ignored;
  if (fs::equivalent(given.output, context.db_path(), ignored))
    throw InputError("--output names the database itself");
  std::ofstream file(given.output, std::ios::binary);
  if (!file) throw InputError("cannot write {}: {}", given.output, system_message());
  write_subgraph(subgraph, format, given, [&](std::string_view text) { file << text; });
  if (!file.flush()) throw Unfinished("cannot write {}: {}", given.output, system_message());
  return kDone;
}

}  // namespace

Command export_command(Context& context) {
  const auto given = std::make_shared<ExportArguments>();
  const auto set_query = [given](const std::string& text) { given->query = text; };
  std::vector<Option> options = context.for_reading(query_options(
      given->options,
      {{"QUERY", "", "Only this query's pages, and the links between them", set_query},
       {"--query", "QUERY", "The same as QUERY", set_query},
       text_option("--output", "FILE", "Where to write (standard output)", given->output),
       switch_option("--pages", "In CSV, TSV and JSON: the pages, without the links", given->pages),
       switch_option("--tree", "The tree's edges in place of the links", given->tree)}));
  options.back() =
      text_option("--format", "FORMAT", "The language (by the file's name, or csv)", given->format);
  options.back().choices = {kFormats.begin(), kFormats.end()};
  return {"export",
          "Write the graph, or a query's part of it, for other tools",
          {"export --output site.graphml", "export '*.Guide via tree' --format dot",
           "export --tree --format dot"},
          options,
          [&context, given] { return export_graph(context, *given); }};
}

}  // namespace sitepath
