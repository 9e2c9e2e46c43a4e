#include <fmt/core.h>

#include "audit/junit.h"
#include "audit/places.h"
#include "base/ascii.h"
#include "base/compression.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/audit/formats.h"
#include "cli/audit/phrases.h"
#include "graph/percent.h"
#include "report/page_iris.h"

namespace sitepath {
namespace {

// SARIF wants a URI, which is stricter than a browser's URL: it may hold no "|", "[" or bare "%".
std::string sarif_uri(const Places& places, const Finding& finding) {
  constexpr std::string_view kBarred = "\"#%<>?[\\]^`{|}";
  if (const std::string file = places.file_of(finding); !file.empty())
    return (file.starts_with('/') ? "file://" : "") +
           percent_encode(file, std::string(kBarred) + ":");
  return valid_iri(finding.page);
}

// In a message, square brackets make a link and braces a placeholder.
Json sarif_message(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (c == '[' || c == ']' || c == '\\') escaped += '\\';
    escaped.append(c == '{' || c == '}' ? 2 : 1, c);
  }
  return Json::object({{"text", escaped}});
}

Json sarif_result(const Audit& audit, Places& places, const Finding& finding) {
  const RuleOutcome& rule = audit.rule_of(finding);
  Json::Members place{{"artifactLocation", Json::object({{"uri", sarif_uri(places, finding)}})}};
  if (finding.line > 0) place.emplace_back("region", Json::object({{"startLine", finding.line}}));
  std::vector<Json> locations;
  if (!finding.page.empty())
    locations.push_back(Json::object({{"physicalLocation", Json::object(place)}}));
  const uint64_t fingerprint = hash_bytes(fmt::format(
      "{}\n{}\n{}", rule.name, audit.short_url(finding.page), audit.short_url(finding.target)));
  return Json::object({{"ruleId", rule.name},
                       {"ruleIndex", finding.rule},
                       {"level", name_in(kSeverityNames, rule.severity)},
                       {"message", sarif_message(finding_message(audit, finding))},
                       {"locations", locations},
                       {"partialFingerprints",
                        Json::object({{"sitepath/v1", fmt::format("{:016x}", fingerprint)}})},
                       {"properties", Json::object({{"page", finding.page},
                                                    {"target", finding.target},
                                                    {"section", places.section_of(finding)},
                                                    {"path", places.path_to(finding)}})}});
}

Json sarif_rule(const RuleOutcome& rule) {
  const bool is_on = rule.severity != Severity::kOff;
  return Json::object(
      {{"id", rule.name},
       {"shortDescription", sarif_message(rule.summary)},
       {"defaultConfiguration",
        Json::object({{"enabled", is_on},
                      {"level", is_on ? name_in(kSeverityNames, rule.severity) : "none"}})}});
}

// The runner undoes these escapes, and only these. A property also ends at a colon or a comma.
std::string workflow_text(std::string_view text, bool is_property) {
  std::string escaped;
  for (const char c : printable(text)) {
    const bool is_special = c == '%' || (is_property && (c == ':' || c == ','));
    escaped += is_special ? fmt::format("%{:02X}", c) : std::string(1, c);
  }
  return escaped;
}

std::string annotation(const Audit& audit, const Places& places, const Finding& finding) {
  const RuleOutcome& rule = audit.rule_of(finding);
  std::string message = finding_message(audit, finding);
  std::string properties;
  if (const std::string file = places.file_of(finding); !file.empty()) {
    properties = fmt::format("file={},{}", workflow_text(file, true),
                             finding.line == 0 ? "" : fmt::format("line={},", finding.line));
  } else if (!finding.page.empty()) {
    message += fmt::format(" (at {}{})", finding.page,
                           finding.line == 0 ? "" : fmt::format(", line {}", finding.line));
  }
  return fmt::format("::{} {}title={}::{}\n", name_in(kSeverityNames, rule.severity), properties,
                     workflow_text(rule.name, true), workflow_text(message, false));
}

}  // namespace

std::string audit_junit(const Audit& audit, bool warnings_fail) {
  using enum JunitCase::Outcome;
  const Places places(audit);
  std::vector<std::string> texts(audit.rules.size());
  for (const Finding& finding : audit.findings)
    texts[finding.rule] +=
        printable(places.location_of(finding) + "  " + finding_message(audit, finding)) + "\n";
  std::vector<JunitCase> cases;
  for (size_t i = 0; i < audit.rules.size(); ++i) {
    const RuleOutcome& rule = audit.rules[i];
    const std::string doubts = join(rule.doubts, "; ");
    if (rule.severity == Severity::kOff) continue;
    if (rule.findings == 0 && rule.is_unjudged) {
      cases.push_back({rule.name, kSkipped, doubts.empty() ? "the crawl saw too little" : doubts});
      continue;
    }
    const bool fails = rule.findings > 0 && (rule.severity == Severity::kError || warnings_fail);
    cases.push_back({rule.name, fails ? kFailure : kPassed, counted(rule.findings, "place"),
                     std::move(texts[i])});
    if (!doubts.empty())
      cases.push_back({rule.name + ", for what was not judged", kSkipped, doubts});
  }
  return junit_xml(cases);
}

std::string audit_sarif(const Audit& audit) {
  Places places(audit);
  const Json driver = Json::object({{"name", "sitepath"},
                                    {"version", SITEPATH_VERSION},
                                    {"rules", Json::array(audit.rules, sarif_rule)}});
  const Json notifications = Json::array(doubt_lines(audit), [](const std::string& doubt) {
    return Json::object({{"level", "note"}, {"message", sarif_message("Not judged by " + doubt)}});
  });
  const Json invocation = Json::object(
      {{"executionSuccessful", audit.bad_checks.empty() && !audit.has_unfinished_check},
       {"toolExecutionNotifications", notifications}});
  const Json run =
      Json::object({{"tool", Json::object({{"driver", driver}})},
                    {"invocations", std::vector{invocation}},
                    {"results", Json::array(audit.findings, [&](const Finding& finding) {
                       return sarif_result(audit, places, finding);
                     })}});
  return Json::object({{"$schema",
                        "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                        "sarif-schema-2.1.0.json"},
                       {"version", "2.1.0"},
                       {"runs", std::vector{run}}})
             .text() +
         "\n";
}

// GitHub shows only the first few annotations of a step. So one place of every cause comes first,
// and a footer link on every page does not hide the other faults.
std::string audit_annotations(const Audit& audit) {
  const Places places(audit);
  std::string firsts;
  std::string others;
  for (const Cause& cause : audit.causes) {
    for (size_t i = 0; i < cause.count; ++i)
      (i == 0 ? firsts : others) += annotation(audit, places, audit.findings[cause.first + i]);
  }
  for (const std::string& doubt : doubt_lines(audit))
    others += fmt::format("::notice title=not judged::{}\n", workflow_text(doubt, false));
  return firsts + others;
}

}  // namespace sitepath
