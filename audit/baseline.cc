#include "audit/baseline.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "base/unicode.h"
#include "graph/delimited_text.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kLargestBaseline = 1'000'000'000;
constexpr std::array<std::string_view, 4> kBaselineColumns{"rule", "page", "target", "detail"};

// Where the site starts, with its last '/'.
std::string_view top_of(const Audit& audit) {
  const Graph& graph = audit.graph;
  const std::string& base = graph.inspection.folder.base_url;
  return base.empty() && !graph.roots.empty()
             ? directory_of(without_fragment(graph.urls[graph.roots[0]]))
             : base;
}

// A cell that comes back from the file as it went in. It has no control codes, no spaces at its
// ends, and no quotes, which a reader of tables would take for its own. The site's addresses start
// from its top, and others on its origin from "//".
std::string baseline_cell(std::string_view text, std::string_view top) {
  std::string cell = printable(text);
  const std::string host = std::string(origin_of(top)) + "/";
  for (size_t at = 0; !origin_of(top).empty() && (at = cell.find(host, at)) != std::string::npos;) {
    const bool is_inside = cell.compare(at, top.size(), top) == 0;
    cell.replace(at, is_inside ? top.size() : host.size(), is_inside ? "/" : "//");
  }
  std::ranges::replace(cell, '"', '\'');
  return std::string(trim(cell));
}

}  // namespace

bool Baseline::may_hold(const Audit& audit, const Finding& finding) {
  return audit.rule_of(finding).name != "incomplete"_rule.name;
}

Baseline::Entry Baseline::entry_for(const Audit& audit, const Finding& finding) {
  const RuleOutcome& rule = audit.rule_of(finding);
  // Other details hold statuses, counts and suggestions, which may change while the fault stays.
  // A row of a job's rule may be all nulls, and an entry needs more than the rule's name.
  const std::string_view detail = trim(finding.detail).empty() ? "-" : finding.detail;
  const auto cell = [&](std::string_view text) { return baseline_cell(text, top_of(audit)); };
  return {cell(rule.name), cell(finding.page), cell(finding.target),
          rule.is_from_job ? cell(detail) : ""};
}

std::string Baseline::text_for(const Audit& audit) {
  std::multiset<Entry> entries;
  for (const Finding& finding : audit.findings) entries.insert(entry_for(audit, finding));
  std::string text = join({kBaselineColumns.begin(), kBaselineColumns.end()}, "\t") + "\n";
  for (const Entry& entry : entries)
    text.append(trim(join({entry.begin(), entry.end()}, "\t"), "\t")).push_back('\n');
  return text;
}

Baseline Baseline::read(const std::string& path) {
  const std::string text = read_text_file(path, kLargestBaseline);
  DelimitedText rows(text, kBaselineColumns.size());
  Baseline baseline;
  bool has_header = false;
  while (std::optional<TextRow> row = rows.next()) {
    if (row->cells.empty() || (row->cells.size() == 1 && row->cells[0].starts_with('#'))) continue;
    if (!has_header) {
      has_header = std::ranges::equal(row->cells, kBaselineColumns, {},
                                      [](const std::string& cell) { return to_lower(cell); });
      if (has_header) continue;
      throw InputError(
          "{}:{}: a baseline starts with the columns rule, page, target and detail; "
          "--write-baseline makes one",
          path, row->line);
    }
    if (row->cells.size() > kBaselineColumns.size() || row->cells[0].empty() ||
        row->cells.size() == 1)
      throw InputError(
          "{}:{}: expected a rule, a page, and perhaps a target and a detail, parted by tabs", path,
          row->line);
    Entry entry;
    std::ranges::move(row->cells, entry.begin());
    baseline.entries_.insert(std::move(entry));
  }
  if (!has_header)
    throw InputError("{} is empty, and so no baseline; --write-baseline makes one", path);
  return baseline;
}

void Baseline::set_aside_known(Audit& audit) const {
  std::multiset<Entry> unmatched = entries_;
  audit.known = std::erase_if(audit.findings, [&](const Finding& finding) {
    return may_hold(audit, finding) && !unmatched.extract(entry_for(audit, finding)).empty();
  });
  audit.mended = unmatched.size();
}

}  // namespace sitepath
