#include <fmt/core.h>

#include <algorithm>

#include "audit/places.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/audit/formats.h"
#include "cli/audit/phrases.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

constexpr size_t kShownPlaces = 3;
constexpr size_t kShownErrorCauses = 25;
constexpr size_t kShownWarningCauses = 5;

class AuditPrinter {
 public:
  AuditPrinter(const Audit& audit, bool shows_all, bool is_styled)
      : audit_(audit), places_(audit), shows_all_(shows_all), is_styled_(is_styled) {}

  std::string print() {
    const auto rule_of = [&](size_t cause) {
      return audit_.findings[audit_.causes[cause].first].rule;
    };
    for (size_t first = 0, end = 0; first < audit_.causes.size(); first = end) {
      while (end < audit_.causes.size() && rule_of(end) == rule_of(first)) ++end;
      print_rule(audit_.rules[rule_of(first)],
                 std::span(audit_.causes).subspan(first, end - first));
    }
    const std::vector<std::string> doubts = doubt_lines(audit_);
    if (!doubts.empty()) text_ += in(Style::kBold, "Not judged") + "\n";
    for (const std::string& doubt : doubts) text_ += "  " + printable(doubt) + "\n";
    if (!doubts.empty()) text_ += "\n";
    return text_ + audit_summary(audit_) + "\n";
  }

 private:
  std::string in(Style style, std::string_view text) const {
    return is_styled_ ? styled(printable(text), style) : printable(text);
  }

  std::string label_of(const RuleOutcome& rule) const {
    return in(rule.severity == Severity::kError ? Style::kRed : Style::kYellow,
              name_in(kSeverityNames, rule.severity)) +
           " " + printable(rule.name);
  }

  void print_rule(const RuleOutcome& rule, std::span<const Cause> causes) {
    const size_t most = rule.severity == Severity::kError ? kShownErrorCauses : kShownWarningCauses;
    const size_t shown = shows_all_ ? causes.size() : std::min(causes.size(), most);
    for (const Cause& cause : causes.first(shown)) print_cause(rule, cause);
    if (shown == causes.size()) return;
    size_t places = 0;
    for (const Cause& cause : causes.subspan(shown)) places += cause.count;
    text_ += fmt::format("{}: {}, in {}; --all shows them\n\n", label_of(rule),
                         counted(causes.size() - shown, "more cause"), counted(places, "place"));
  }

  void print_cause(const RuleOutcome& rule, const Cause& cause) {
    const std::string_view subject = cause_subject(audit_, cause);
    text_ += label_of(rule) + (subject.empty() ? "" : "  " + in(Style::kBold, subject));
    if (cause.count > 1) text_ += "  (" + cause_extent(cause) + ")";
    text_ += "\n  " + printable(cause_detail(audit_, cause)) + "\n";
    // A line that says "and 1 more" might as well show it.
    const size_t shown = shows_all_ || cause.count <= kShownPlaces + 1 ? cause.count : kShownPlaces;
    for (const Finding& finding : audit_.findings_of(cause).first(shown)) {
      if (finding.page.empty() && !rule.is_from_job) continue;
      const std::string section = places_.section_of(finding);
      text_ += "  at " + printable(places_.location_of(finding)) +
               (section.empty() ? "" : in(Style::kDim, "  in " + section)) + "\n";
      if (rule.is_from_job && finding.detail != finding.page)
        text_ += "     row: " + printable(finding.detail) + "\n";
      const std::string path = cause.count == 1 || rule.is_from_job ? places_.path_to(finding) : "";
      if (!path.empty()) text_ += "     " + in(Style::kDim, "by " + path) + "\n";
    }
    if (shown < cause.count)
      text_ += fmt::format("  and {} more\n", with_commas(cause.count - shown));
    text_ += "\n";
  }

  const Audit& audit_;
  Places places_;
  bool shows_all_;
  bool is_styled_;
  std::string text_;
};

}  // namespace

std::string audit_text(const Audit& audit, bool shows_all, bool is_styled) {
  return AuditPrinter(audit, shows_all, is_styled).print();
}

}  // namespace sitepath
