#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "audit/baseline.h"
#include "audit/places.h"
#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "base/stopwatch.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/audit/formats.h"
#include "cli/audit/phrases.h"
#include "cli/commands/commands.h"
#include "cli/crawl_flags.h"
#include "cli/output/console.h"
#include "cli/output/summary.h"
#include "graph/store/format.h"

namespace sitepath {
namespace {

struct AuditArguments {
  CrawlFlags crawl;
  bool skips_crawl = false;
  std::optional<std::string> format;
  std::string output;
  std::string baseline;
  std::string new_baseline;
  bool warnings_fail = false;
  bool shows_all = false;
};

// Whether there is a site to crawl first. Flags that would go unused are refused.
bool wants_crawl(const Context& context, const AuditArguments& given, const Job& job) {
  const bool may_crawl = !given.skips_crawl && !context.crawl;
  if (!may_crawl && !given.crawl.sources.empty())
    throw InputError("--no-crawl and --crawl judge a crawl that is kept, and take no SOURCE");
  const bool crawls = may_crawl && !job.crawl.scope.start.empty();
  if (!crawls && (given.crawl.flags.has_settings() || given.crawl.restart))
    throw InputError(
        "the flags of a crawl need a site to crawl, as in 'sitepath audit public/'; without one, "
        "the newest crawl is judged as it was made");
  return crawls;
}

Audit crawl_and_judge(const Context& context, const AuditArguments& given) {
  const Job job = given.crawl.job(context);
  const bool crawls = wants_crawl(context, given, job);
  // A fault in the baseline is to be heard of before the crawl, and not after it.
  std::optional<Baseline> baseline;
  if (!given.baseline.empty()) baseline = Baseline::read(given.baseline);
  std::optional<int64_t> crawl = context.crawl;
  try {
    if (crawls) {
      const Stopwatch clock;
      const CrawlResult result = crawl_with_progress(job, given.crawl.quiet);
      write_brief_summary(result, job.db, clock.seconds(), given.crawl.quiet);
      crawl = result.derivation.site.crawl.id;
    }
  } catch (const SignInLost& error) {
    show_progress("");
    return audit_of_lost_crawl("a site that signed the crawl out", error.what());
  }
  return run_audit(load_site(open_for_reading(job.db), crawl), job.audit,
                   baseline ? &*baseline : nullptr);
}

std::string audit_in(std::string_view format, const Audit& audit, const AuditArguments& given) {
  if (format == "table") return audit_text(audit, given.shows_all, given.output.empty());
  if (format == "junit") return audit_junit(audit, given.warnings_fail);
  if (format == "sarif") return audit_sarif(audit);
  if (format == "github") return audit_annotations(audit);
  if (format == "html") return audit_html(audit);
  std::string text;
  write_table(audit_table(audit, audit.findings), value_in(kTableFormats, format),
              audit_members(audit), {[&](std::string_view piece) { text += piece; }});
  return text;
}

void write_audit(const Audit& audit, std::string_view format, const AuditArguments& given) {
  if (!given.output.empty() && given.output != "-") {
    write_file(given.output, audit_in(format, audit, given));
    // The log of a CI job should say why it failed, whatever went into the file.
    return write_out(audit_text(audit, given.shows_all, true));
  }
  write_out(audit_in(format, audit, given));
  if (format == "table") return;
  flush_out();
  for (const std::string& doubt : doubt_lines(audit))
    tell_labelled("not judged", Style::kYellow, doubt);
  if (!given.crawl.quiet) tell(audit_summary(audit));
}

// Returns false if the crawl saw too little for one.
bool record_baseline(const Audit& audit, const AuditArguments& given) {
  if (!std::ranges::all_of(audit.findings,
                           [&](const Finding& each) { return Baseline::may_hold(audit, each); })) {
    warn("no baseline was written, since the crawl is incomplete");
    return false;
  }
  write_file(given.new_baseline, Baseline::text_for(audit));
  if (!given.crawl.quiet)
    tell(fmt::format("Recorded {} in {}.", counted(audit.findings.size(), "finding"),
                     given.new_baseline));
  return true;
}

// Without --format, the ending of the output's name decides.
std::string format_of(const AuditArguments& given) {
  if (given.format) return *given.format;
  for (const std::string_view format : {"html", "sarif", "json", "jsonl", "csv", "tsv"}) {
    if (given.output.ends_with(fmt::format(".{}", format))) return std::string(format);
  }
  return given.output.ends_with(".xml") ? "junit" : "table";
}

int audit(const Context& context, const AuditArguments& given) {
  if (!given.baseline.empty() && !given.new_baseline.empty())
    throw InputError("--write-baseline records all of today's findings, so it takes no --baseline");
  const Audit outcome = crawl_and_judge(context, given);
  write_audit(outcome, format_of(given), given);
  flush_out();
  for (const auto& [rule, page, target] : outcome.idle_ignores) {
    if (!given.crawl.quiet)
      hint(fmt::format("no finding fits the entry of ignore for {}",
                       collapse_spaces(join({rule, page, target}, " "))));
  }
  for (const std::string& message : outcome.bad_checks)
    tell_labelled("error", Style::kRed, message);
  if (!outcome.bad_checks.empty()) return kBadInput;
  const bool fails = outcome.count(Severity::kError) > 0 ||
                     (given.warnings_fail && outcome.count(Severity::kWarning) > 0);
  if (given.new_baseline.empty() ? fails : !record_baseline(outcome, given)) return kAnswerIsNo;
  return outcome.has_unfinished_check ? kCouldNotFinish : kDone;
}

HelpList list_rules() {
  HelpList list{"Rules"};
  for (const AuditRule& rule : kAuditRules)
    list.entries.emplace_back(
        rule.name, fmt::format("{} ({})", rule.summary, name_in(kSeverityNames, rule.severity)));
  return list;
}

}  // namespace

Command audit_command(Context& context) {
  const auto given = std::make_shared<AuditArguments>();
  Option format = context.format_option();
  format.set = [given](const std::string& name) { given->format = name; };
  format.choices.insert(format.choices.end(), {"junit", "sarif", "github", "html"});
  const std::vector<Option> own{
      std::move(format),
      text_option("--output", "FILE", "Write that format here, and print the findings for people",
                  given->output),
      switch_option("--all", "Show people every cause and every place", given->shows_all),
      {.name = "--fail-on",
       .value = "SEVERITY",
       .help = "The least that gives exit status 1 (error)",
       .set = [given](const std::string& name) { given->warnings_fail = name == "warning"; },
       .choices = {"error", "warning"}},
      text_option("--baseline", "FILE", "Report only the findings that this file lacks",
                  given->baseline),
      text_option("--write-baseline", "FILE", "Record today's findings there, and exit 0",
                  given->new_baseline),
      switch_option("--no-crawl", "Judge the newest crawl, although the job names a site",
                    given->skips_crawl)};
  std::vector<Option> options = context.for_reading(given->crawl.options());
  options.pop_back();  // Its own --format has more choices.
  options.insert(options.begin() + 1, own.begin(), own.end());
  return {"audit",
          "Find broken links, fragments, assets and other faults; exit 1 if there is an error",
          {"audit samples/site", "audit https://docs.example.org/ --check-external",
           "audit --format html --output audit.html"},
          options,
          [&context, given] { return audit(context, *given); },
          {},
          list_rules};
}

}  // namespace sitepath
