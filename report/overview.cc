#include "report/overview.h"

#include <fmt/core.h>

#include <map>

#include "base/ascii.h"
#include "base/wording.h"
#include "report/reports.h"

namespace sitepath {
namespace {

// How many rows have each value in a column.
std::map<std::string, size_t> tally(const Table& table, size_t column) {
  std::map<std::string, size_t> counts;
  for (size_t row = 0; row < table.size(); ++row) ++counts[to_text(table[row][column])];
  return counts;
}

}  // namespace

Table overview(const Site& site) {
  Table table({"report", "count", "finding"});
  const auto add = [&](const char* name, const auto& describe) {
    const Report& report = report_named(name);
    const Table rows = report.rows(site);
    const CoverageGap* gap = report.is_about_orphans ? site.graph.gap_about_orphans() : nullptr;
    table.add(name, rows.size(),
              rows.size() > 0  ? describe(rows)
              : gap != nullptr ? "unknown: " + gap->detail
                               : "none");
  };
  add("broken", [](const Table& rows) {
    return fmt::format("{}, with {}",
                       counted(tally(rows, 0).size(), "address that fails", "addresses that fail"),
                       counted(rows.size() - tally(rows, 2)[""], "link"));
  });
  add("redirects", [](const Table& rows) {
    std::map<std::string, size_t> kinds = tally(rows, 1);
    return fmt::format("{}, with {} and {}", counted(rows.size(), "redirect"),
                       counted(kinds["chain"], "chain"), counted(kinds["loop"], "loop"));
  });
  add("orphans",
      [](const Table& rows) { return counted(rows.size(), "page") + " that no clicks lead to"; });
  add("dead-ends",
      [](const Table& rows) { return counted(rows.size(), "page") + " with no link onward"; });
  add("duplicates", [](const Table& rows) {
    std::map<std::string, size_t> kinds = tally(rows, 0);
    return fmt::format("{} with another's content, {} with another's title",
                       counted(kinds["content"], "page"), with_commas(kinds["title"]));
  });
  add("skipped", [](const Table& rows) {
    std::vector<std::string> kinds;
    for (const auto& [kind, count] : tally(rows, 0))
      kinds.push_back(with_commas(count) + " " + kind);
    return join(kinds, ", ");
  });
  // These two were not recorded in format 1.
  if (site.graph.standings.empty()) return table;
  add("copies", [](const Table& rows) {
    return fmt::format("{} of {}", counted(rows.size(), "other address", "other addresses"),
                       counted(tally(rows, 1).size(), "page"));
  });
  add("gaps", [](const Table& rows) {
    std::vector<std::string> kinds;
    for (const auto& [kind, count] : tally(rows, 0)) kinds.push_back(kind);
    return "what the crawl did not see: " + join(kinds, ", ");
  });
  return table;
}

}  // namespace sitepath
