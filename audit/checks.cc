#include "audit/checks.h"

#include <algorithm>

#include "audit/junit.h"
#include "base/ascii.h"
#include "base/built_in.h"
#include "base/error.h"
#include "base/stopwatch.h"
#include "base/toml_file.h"
#include "base/wording.h"
#include "query/located_error.h"
#include "query/parser.h"

namespace sitepath {
namespace {

using Outcome = CheckResult::Outcome;

CheckResult::Offender offender(const Graph& graph, const Answer& answer, size_t row) {
  std::vector<std::string> cells;
  for (const Value& cell : answer.rows[row]) cells.push_back(to_text(cell));
  std::vector<ClickPath> paths = answer.paths[row];
  // A rule without a path has no clicks of its own, so the way to its first page is shown.
  const std::vector<size_t> page_columns = answer.page_columns();
  if (paths.empty() && !page_columns.empty())
    paths.push_back({answer.pages[page_columns[0]][row], {}});
  if (!paths.empty()) paths[0] = from_a_root(graph, paths[0]);
  std::erase_if(paths, [](const ClickPath& path) { return path.hops.empty(); });
  PageList pages;
  for (const size_t column : page_columns) pages.push_back(answer.pages[column][row]);
  return {join(cells, "  "), describe(graph, paths), std::move(pages)};
}

void add_rows(const Site& site, std::string_view query, QueryOptions options, CheckResult& result) {
  options.limit -= result.offenders.size();
  options.counts_all = true;
  options.with_paths = true;
  const Answer answer = run_query(site, query, options);
  // Nulls in place of a field's values could make a rule fail as well as pass.
  if (!answer.plan.lacking_fields.empty())
    throw NotRecorded("{}", why_lacking(*answer.plan.lacking_fields[0]));
  result.count += answer.count;
  for (size_t row = 0; row < answer.rows.size(); ++row)
    result.offenders.push_back(offender(site.graph, answer, row));
}

// Whether it is one of the standard rules, or an exact copy of one in a job.
bool is_standard(const CheckRule& rule) {
  static const std::vector<CheckRule> rules = standard_rules();
  return std::ranges::any_of(rules, [&](const CheckRule& each) {
    return each.name == rule.name && each.query == rule.query;
  });
}

// Why the rule would have no rows whatever is wrong with the site, or "" if its having none is a
// pass.
std::string reason_to_skip(const Site& site, const CheckRule& rule) {
  const CoverageGap* gap = site.graph.gap_about_orphans();
  const bool lacks_statuses = site.graph.imported && is_standard(rule);
  if (!lacks_statuses && (gap == nullptr || rule.query.find("orphan") == std::string::npos))
    return "";
  const ResolvedQuery query = pointing_into(
      rule.query, [&] { return resolve(parse_query(rule.query), site.graph.alphabet, nullptr); });
  const bool needs_crawl = query.reads(field_named("status")) ||
                           query.reads(field_named("broken")) ||
                           query.reads(field_named("orphan")) || query.reads(field_named("title"));
  if (lacks_statuses && needs_crawl) return "an imported graph has no statuses or titles";
  return gap != nullptr && query.reads(field_named("orphan")) ? gap->detail : "";
}

JunitCase junit_case(const CheckResult& result) {
  JunitCase test{.name = result.rule.name, .message = result.error, .seconds = result.seconds};
  if (result.outcome == Outcome::kFailed) {
    test.outcome = JunitCase::Outcome::kFailure;
    test.message = counted(result.count, "row");
    test.text = result.rule.query + "\n";
    for (const CheckResult::Offender& each : result.offenders)
      test.text += each.row + (each.path.empty() ? "" : "\n    " + each.path) + "\n";
  } else if (result.outcome != Outcome::kPassed) {
    test.outcome = result.outcome == Outcome::kSkipped ? JunitCase::Outcome::kSkipped
                                                       : JunitCase::Outcome::kError;
  }
  return test;
}

}  // namespace

std::string_view CheckResult::outcome_name() const {
  if (outcome == Outcome::kPassed) return "pass";
  if (outcome == Outcome::kSkipped) return "skip";
  return outcome == Outcome::kFailed ? "fail" : "error";
}

std::vector<CheckRule> standard_rules() {
  constexpr const char* kPath = "configs/checks.toml";
  return read_audit_settings(TomlFile(embedded_file(kPath), kPath)).checks;
}

CheckResult run_check(const Site& site, const CheckRule& rule, const QueryOptions& options) {
  // A row of the rule for broken links is a link, so its query cannot find these.
  constexpr std::string_view kUnlinked = "select q, q.status where q.broken = true, q.inlinks = 0";
  const bool standard = is_standard(rule);
  const Stopwatch clock;
  CheckResult result{rule};
  try {
    const std::string doubt = within(options.bounds(), [&] {
      std::string reason = reason_to_skip(site, rule);
      // Where scripts make the links, a page that seems an orphan need not be one.
      if (!reason.empty() &&
          (site.graph.imported || site.graph.find_gap(CoverageGap::kScripts) != nullptr))
        return reason;
      add_rows(site, rule.query, options, result);
      if (standard && rule.name == "no broken links") add_rows(site, kUnlinked, options, result);
      return reason;
    });
    if (result.count > 0) result.outcome = Outcome::kFailed;
    if (result.count == 0 && !doubt.empty())
      result = {.rule = rule, .outcome = Outcome::kSkipped, .error = doubt};
  } catch (const NotRecorded& error) {
    result = {.rule = rule, .outcome = Outcome::kSkipped, .error = error.what()};
  } catch (const InputError& error) {
    result = {.rule = rule, .outcome = Outcome::kBadQuery, .error = error.what()};
  } catch (const Unfinished& error) {
    result = {.rule = rule, .outcome = Outcome::kUnfinished, .error = error.what()};
  }
  result.seconds = clock.seconds();
  return result;
}

std::string junit_xml(const std::vector<CheckResult>& results) {
  std::vector<JunitCase> cases;
  for (const CheckResult& result : results) cases.push_back(junit_case(result));
  return junit_xml(cases);
}

}  // namespace sitepath
