#include "cli/output/answers.h"

#include <fmt/core.h>

#include <cmath>

#include "base/bounds.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

double to_microseconds(double milliseconds) { return std::round(milliseconds * 1000) / 1000; }

// A click path is too long for a column, so on a terminal it goes under its row.
void write_rows_over_paths(const Answer& answer, const Graph& graph) {
  const std::string table = aligned_table(answer.rows, terminal_width(Stream::kOut));
  size_t start = 0;
  for (size_t line = 0; line <= answer.rows.size() && !is_out_closed(); ++line) {
    const size_t end = table.find('\n', start) + 1;
    write_out(std::string_view(table).substr(start, end - start));
    if (line > 0 && !answer.paths[line - 1].empty())
      write_out("  " + styled(printable(describe(graph, answer.paths[line - 1])), Style::kDim) +
                "\n");
    start = end;
  }
}

}  // namespace

Json stats_json(const QueryStats& stats) {
  return Json::object({{"plan", name_of(stats.plan)},
                       {"edges", stats.edges},
                       {"summary_edges", stats.summary_edges},
                       {"plan_ms", to_microseconds(stats.plan_ms)},
                       {"run_ms", to_microseconds(stats.run_ms)}});
}

Json path_json(const ClickPath& path, const Graph& graph) {
  const auto click = [&](const Traversal::Hop& hop) {
    note_work();
    return Json::object({{"text", graph.link_text(hop.link)},
                         {"to", graph.urls[hop.to]},
                         {"backward", hop.backward}});
  };
  return Json::object(
      {{"start", graph.urls[path.start]}, {"clicks", Json::array(path.hops, click)}});
}

Json paths_json(const Answer& answer, const Graph& graph) {
  return Json::array(answer.paths, [&](const std::vector<ClickPath>& paths) {
    return Json::array(paths, [&](const ClickPath& path) { return path_json(path, graph); });
  });
}

std::string describe_run(size_t rows, const QueryStats& stats) {
  return fmt::format(
      "{}; plan {} followed {}{} in {:.1f} ms", counted(rows, "row"), name_of(stats.plan),
      counted(stats.edges, "link"),
      stats.summary_edges == 0 ? "" : " and " + counted(stats.summary_edges, "summary edge"),
      stats.plan_ms + stats.run_ms);
}

Table rows_with_paths(const Answer& answer, const Graph& graph) {
  std::vector<std::string> columns = answer.rows.columns();
  columns.emplace_back("path");
  Table table(columns);
  for (size_t row = 0; row < answer.rows.size(); ++row) {
    table.add_row(answer.rows[row]);
    table.append(table.keep(describe(graph, answer.paths[row])));
  }
  return table;
}

void write_answer(const Answer& answer, const QueryOptions& options, const Graph& graph,
                  Format format) {
  const Json stats = stats_json(answer.stats);
  if (options.count_only && format == Format::kTable) {
    write_out(fmt::format("{}\n", answer.count));
  } else if (options.count_only) {
    Table count({"count"});
    count.add(answer.count);
    write_table(count, format, {{"stats", stats}});
  } else if (!options.with_paths) {
    write_table(answer.rows, format, {{"stats", stats}});
  } else if (format == Format::kTable && is_terminal(Stream::kOut)) {
    write_rows_over_paths(answer, graph);
  } else {
    Json::Members more;
    if (format == Format::kJson) more.emplace_back("paths", paths_json(answer, graph));
    more.emplace_back("stats", stats);
    write_table(rows_with_paths(answer, graph), format, more);
  }
  flush_out();
  if (is_out_closed()) return;
  for (const std::string& text : answer.hints) hint(text);
}

Table candidates_table(const Explanation& explanation) {
  Table table({"condition", "plan", "chosen", "links", "cost", "how"});
  for (const auto& [condition, candidates, work] : explanation.paths) {
    for (const Explanation::Candidate& each : candidates) {
      table.add(condition, name_of(each.technique), each.chosen, std::llround(each.cost.links),
                std::llround(each.cost.steps), each.description);
    }
  }
  return table;
}

Json::Members explanation_members(const Explanation& explanation) {
  Json::Members members{{"query", explanation.query},
                        {"pruned", explanation.pruned},
                        {"plan", name_of(explanation.plan)},
                        {"notes", explanation.notes},
                        {"solutions", explanation.solutions}};
  if (explanation.stats)
    members.insert(members.end(),
                   {{"row_count", explanation.rows}, {"stats", stats_json(*explanation.stats)}});
  return members;
}

std::string explanation_text(const Explanation& explanation) {
  const auto line = [](std::string_view label, std::string_view text) {
    return styled(fmt::format("{:8}", label), Style::kBold) + printable(text, "\n") + "\n";
  };
  std::string text = line("Query:", explanation.query) + line("Pruned:", explanation.pruned) +
                     line("Plan:", name_of(explanation.plan));
  for (const auto& [condition, candidates, work] : explanation.paths) {
    Table table({"", "plan", "est. links", "est. cost", "how"});
    for (const Explanation::Candidate& each : candidates) {
      table.add(each.chosen ? "=>" : "", name_of(each.technique), std::llround(each.cost.links),
                std::llround(each.cost.steps), each.description);
    }
    text += "\n" + printable(condition) + "\n" + aligned_table(table, std::nullopt);
    if (explanation.stats)
      text +=
          fmt::format("    made {} and {} to pages\n", counted(work.searches, "search", "searches"),
                      counted(work.visits, "visit"));
  }
  if (explanation.stats)
    text += "\n" + line("Actual:", describe_run(explanation.rows, *explanation.stats));
  if (!explanation.solutions.empty())
    text += "\n" + styled("State-extent solutions, cheapest first:", Style::kBold) + "\n";
  for (const std::string& solution : explanation.solutions)
    text += "  " + printable(solution) + "\n";
  if (!explanation.notes.empty()) text += "\n";
  for (const std::string& note : explanation.notes) text += line("Note:", note);
  return text;
}

}  // namespace sitepath
