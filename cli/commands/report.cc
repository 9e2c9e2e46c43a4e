#include <fmt/core.h>

#include <algorithm>

#include "base/numbers.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/output/dates.h"
#include "graph/page_rank.h"
#include "report/overview.h"
#include "report/reports.h"
#include "site/examples.h"

namespace sitepath {
namespace {

struct ReportArguments {
  std::optional<size_t> limit;
  bool print_query = false;
  Report::Function order = nullptr;  // Set by --by.
};

std::string depth_bars(const Table& depths) {
  constexpr size_t kMostBars = 6;
  constexpr int64_t kLongestBar = 30;
  std::vector<int64_t> pages(std::min(depths.size(), kMostBars));
  for (size_t row = 0; row < depths.size(); ++row)
    pages[std::min(row, kMostBars - 1)] += std::get<int64_t>(depths[row][1]);
  std::string text;
  for (size_t row = 0; row < pages.size(); ++row) {
    const bool has_rest = row + 1 == kMostBars && depths.size() > kMostBars;
    text +=
        fmt::format("{:12}{:<3}{:>9} {}\n", row == 0 ? "depth" : "",
                    to_text(depths[row][0]) + (has_rest ? "+" : ""), with_commas(pages[row]),
                    std::string(1 + (kLongestBar - 1) * pages[row] / std::ranges::max(pages), '#'));
  }
  return text;
}

int show_overview(const Context& context) {
  constexpr size_t kShownPages = 3;
  const Site site = context.open_site();
  const Graph& graph = site.graph;
  const Table findings = overview(site);
  if (context.format != Format::kTable) {
    write_table(findings, context.format,
                {{"pages", graph.page_count()},
                 {"html_pages", graph.parsed_count},
                 {"links", graph.link_count()},
                 {"real_pages", graph.real_count()}});
    return kDone;
  }
  std::string text = fmt::format(
      "{}\n{} and {}, crawled {}\n\n", styled(printable(site.crawl.source), Style::kBold),
      counted(graph.real_count(), graph.standings.empty() ? "page" : "real page"),
      counted(graph.link_count(), "link"), utc_time(site.crawl.finished));
  for (size_t row = 0; row < findings.size(); ++row) {
    const bool is_clean = to_text(findings[row][2]) == "none";
    text += fmt::format(
        "{:12}{}\n", to_text(findings[row][0]),
        styled(printable(to_text(findings[row][2])), is_clean ? Style::kGreen : Style::kYellow));
  }
  text += depth_bars(report_named("depth").rows(site));
  const std::vector<RankedPage> top = pages_by_rank(graph);
  for (size_t i = 0; i < std::min(top.size(), kShownPages); ++i)
    text += fmt::format("{:12}{} ({} in)\n", i == 0 ? "top" : "",
                        printable(graph.short_name(top[i].page)), counted(top[i].inlinks, "link"));
  write_out(text);
  const std::string db = context.db ? " --db " + shell_quoted(*context.db) : "";
  tell(
      fmt::format("\nSee any of these in full:  sitepath report broken{0}\nExplore in a browser:   "
                  "   sitepath serve{0}\nAsk your own question:     sitepath query {1}{0}",
                  db, shell_quoted(example_queries(site)[0].query)));
  return kDone;
}

Option order_option(const Report& report, Report::Function& target) {
  Option option{"--by", "ORDER", "What to rank by", [&report, &target](const std::string& name) {
                  target = std::ranges::find(report.orders, name, &Report::Order::name)->rows;
                }};
  for (const Report::Order& order : report.orders) option.choices.push_back(order.name);
  return option;
}

int show_report(const Context& context, const Report& report, const ReportArguments& given) {
  const Site site = context.open_site();
  const std::string query = std::string(report.query);
  if (given.print_query) {
    Table table({"query"});
    table.add(query);
    write_record(query + "\n", Json::object({{"query", query}}), table, context.format);
    return kDone;
  }
  Table rows = given.order != nullptr ? given.order(site) : report.rows(site);
  const size_t total = rows.size();
  rows.truncate(given.limit.value_or(report.default_limit.value_or(total)));
  write_table(rows, context.format, {{"total", total}});
  if (const CoverageGap* gap = report.is_about_orphans ? site.graph.gap_about_orphans() : nullptr)
    warn(gap->detail);
  if (context.format != Format::kTable || !is_terminal(Stream::kOut)) return kDone;
  if (rows.size() < total)
    hint(fmt::format("these are {} of {}; --limit shows more", rows.size(), counted(total, "row")));
  if (!query.empty()) hint("this report is built on the query " + shell_quoted(query));
  return kDone;
}

}  // namespace

Command report_command(Context& context) {
  const auto given = std::make_shared<ReportArguments>();
  Command command{"report",
                  "An overview of the site, or one report in full",
                  {"report", "report broken --format csv", "report orphans --query"},
                  context.for_reading(),
                  [&context] { return show_overview(context); }};
  for (const Report& report : reports()) {
    std::vector<Option> options{
        {"--limit", "N", "Only the first N rows",
         [given](const std::string& text) { given->limit = parse_count(text, 0); }}};
    if (!report.query.empty())
      options.push_back(
          switch_option("--query", "Print the query that it is built on", given->print_query));
    if (!report.orders.empty()) options.push_back(order_option(report, given->order));
    command.subcommands.push_back(
        {report.name,
         report.summary,
         {"report " + report.name},
         context.for_reading(options),
         [&context, &report, given] { return show_report(context, report, *given); }});
  }
  return command;
}

}  // namespace sitepath
