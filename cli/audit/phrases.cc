#include "cli/audit/phrases.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "base/wording.h"

namespace sitepath {

std::string finding_message(const Audit& audit, const Finding& finding) {
  if (finding.target.empty() || audit.rule_of(finding).is_from_job)
    return std::string(finding.detail);
  return fmt::format("{}: {}", audit.short_url(finding.target), finding.detail);
}

std::string_view cause_subject(const Audit& audit, const Cause& cause) {
  return audit.short_url(cause.subject);
}

std::string_view cause_detail(const Audit& audit, const Cause& cause) {
  const Finding& first = audit.findings[cause.first];
  return audit.rule_of(first).is_from_job ? audit.rule_of(first).summary : first.detail;
}

std::string cause_extent(const Cause& cause) {
  const std::string pages = counted(cause.pages, "page");
  return cause.count == cause.pages ? pages : counted(cause.count, "place") + " on " + pages;
}

std::string audit_summary(const Audit& audit) {
  const auto tally = [&](Severity severity, std::string_view noun) {
    const size_t places = audit.count(severity);
    const auto causes =
        static_cast<size_t>(std::ranges::count(audit.causes, severity, [&](const Cause& cause) {
          return audit.rule_of(audit.findings[cause.first]).severity;
        }));
    if (places == 0) return fmt::format("no {}s", noun);
    return counted(places, noun) +
           (causes == places ? "" : fmt::format(" ({})", counted(causes, "cause")));
  };
  std::string text =
      fmt::format("Audited {}: {} and {}.", counted(audit.graph.real_count(), "page"),
                  tally(Severity::kError, "error"), tally(Severity::kWarning, "warning"));
  std::vector<std::string> others;
  if (audit.ignored > 0) others.push_back(with_commas(audit.ignored) + " that the job ignores");
  if (audit.known > 0) others.push_back(with_commas(audit.known) + " that the baseline has");
  if (!others.empty()) text += fmt::format(" Not shown: {}.", join(others, ", and "));
  if (audit.mended > 0)
    text += fmt::format(" {} of the baseline did not turn up; --write-baseline renews it.",
                        counted(audit.mended, "finding"));
  return text;
}

std::vector<std::string> doubt_lines(const Audit& audit) {
  std::vector<std::string> lines;
  for (const RuleOutcome& rule : audit.rules) {
    // What the crawl as a whole has missed, every rule has.
    for (const std::string& doubt : rule.doubts)
      lines.push_back((rule.name == "incomplete"_rule.name ? "all rules" : rule.name) + ": " +
                      doubt);
  }
  return lines;
}

Json::Members audit_members(const Audit& audit) {
  const auto rule_json = [](const RuleOutcome& rule) {
    return Json::object({{"name", rule.name},
                         {"severity", name_in(kSeverityNames, rule.severity)},
                         {"result", rule.result()},
                         {"findings", rule.findings},
                         {"not_judged", rule.doubts}});
  };
  return {{"errors", audit.count(Severity::kError)},
          {"warnings", audit.count(Severity::kWarning)},
          {"ignored", audit.ignored},
          {"known", audit.known},
          {"not_judged", doubt_lines(audit)},
          {"rules", Json::array(audit.rules, rule_json)}};
}

}  // namespace sitepath
