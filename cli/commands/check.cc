#include <fmt/core.h>

#include <algorithm>

#include "audit/checks.h"
#include "base/error.h"
#include "base/file.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "graph/store/format.h"
#include "pipeline/job_file.h"

namespace sitepath {
namespace {

using Outcome = CheckResult::Outcome;

struct CheckArguments {
  std::string config;
  std::string junit;
  QueryOptions options{.limit = 20};
};

std::string result_text(const CheckResult& result) {
  const bool is_skipped = result.outcome == Outcome::kSkipped;
  const Style style = result.outcome == Outcome::kPassed ? Style::kGreen
                      : is_skipped                       ? Style::kYellow
                                                         : Style::kRed;
  const std::string remark = is_skipped         ? ": " + result.error
                             : result.count > 0 ? ": " + counted(result.count, "row")
                                                : "";
  std::string text =
      fmt::format("{} {}{}\n", styled(fmt::format("{:5}", result.outcome_name()), style),
                  printable(result.rule.name), remark);
  for (const auto& [row, path, pages] : result.offenders) {
    text += "        " + printable(row) + "\n";
    if (!path.empty()) text += "          " + styled(printable(path), Style::kDim) + "\n";
  }
  if (result.count > result.offenders.size())
    text +=
        fmt::format("        and {} more\n", with_commas(result.count - result.offenders.size()));
  return text;
}

void write_results(const std::vector<CheckResult>& results, Format format) {
  if (format == Format::kTable) {
    for (const CheckResult& result : results) write_out(result_text(result));
    return;
  }
  Table table({"check", "result", "count", "row", "path"});
  for (const CheckResult& result : results) {
    if (result.offenders.empty())
      table.add(result.rule.name, result.outcome_name(), result.count, Null(), Null());
    for (const auto& [row, path, pages] : result.offenders)
      table.add(result.rule.name, result.outcome_name(), result.count, row, path);
  }
  write_table(table, format);
}

int check(const Context& context, const CheckArguments& given) {
  const Job job = given.config.empty() ? Job{.audit = {.checks = standard_rules()}}
                                       : read_job_file(given.config);
  if (job.audit.checks.empty())
    throw InputError("{} has no [[check]] rules; without --config, a standard set is used",
                     given.config);
  const Site site = load_site(open_for_reading(context.db.value_or(job.db)), context.crawl);
  std::vector<CheckResult> results;
  results.reserve(job.audit.checks.size());
  for (const CheckRule& rule : job.audit.checks)
    results.push_back(run_check(site, rule, given.options));
  write_results(results, context.format);
  if (!given.junit.empty()) write_file(given.junit, junit_xml(results));
  for (const CheckResult& result : results) {
    if (!result.error.empty() && result.outcome != Outcome::kSkipped)
      tell_labelled("error", Style::kRed,
                    fmt::format("in the check '{}': {}", result.rule.name, result.error));
  }
  const auto count = [&](Outcome outcome) {
    return std::ranges::count(results, outcome, &CheckResult::outcome);
  };
  tell(fmt::format("{} of {} passed.", count(Outcome::kPassed), counted(results.size(), "check")));
  if (count(Outcome::kBadQuery) > 0) return kBadInput;
  if (count(Outcome::kFailed) > 0) return kAnswerIsNo;
  return count(Outcome::kUnfinished) > 0 ? kCouldNotFinish : kDone;
}

}  // namespace

Command check_command(Context& context) {
  const auto given = std::make_shared<CheckArguments>();
  return {"check",
          "Run a job's rules, and exit 1 if any fails",
          {"check", "check --config configs/checks.toml --junit checks.xml"},
          context.for_reading(query_options(
              given->options,
              {text_option("--config", "FILE", "The job with the [[check]] rules (a standard set)",
                           given->config),
               text_option("--junit", "FILE", "Also write the results as JUnit XML", given->junit),
               count_option("--limit", "The most rows to show for each rule (20)",
                            given->options.limit, 0)})),
          [&context, given] { return check(context, *given); }};
}

}  // namespace sitepath
