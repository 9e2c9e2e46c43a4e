#include "audit/audit.h"

#include <fmt/core.h>

#include <algorithm>

#include "audit/baseline.h"
#include "audit/checks.h"
#include "audit/finding_list.h"
#include "base/bounds.h"
#include "base/error.h"
#include "graph/url.h"
#include "graph/url_glob.h"

namespace sitepath {
namespace {

Audit empty_audit(const AuditSettings& settings) {
  Audit audit;
  const auto severity_of = [&](std::string_view rule, Severity usual) {
    const auto set = settings.severities.find(rule);
    return set == settings.severities.end() ? usual : set->second;
  };
  for (const AuditRule& rule : kAuditRules)
    audit.rules.push_back(
        {std::string(rule.name), std::string(rule.summary), severity_of(rule.name, rule.severity)});
  for (const CheckRule& check : settings.checks)
    audit.rules.push_back(
        {check.name, check.query, severity_of(check.name, Severity::kError), true});
  return audit;
}

size_t number_of_rule(std::string_view name) {
  const auto* found = std::ranges::find(kAuditRules, name, &AuditRule::name);
  if (found == kAuditRules.end())
    throw InputError("the database holds faults from a newer version of sitepath");
  return number_of(*found);
}

// Those of one page, or all if `page` is empty. The audit must hold the inspection.
void add_findings(const Inspection& inspection, std::string_view page, Audit& audit) {
  const Strings& texts = inspection.texts;
  for (const StoredFinding& each : inspection.findings.all()) {
    note_work();
    if (!page.empty() && texts[each.page] != page) continue;
    audit.findings.push_back({.rule = number_of_rule(texts[each.rule]),
                              .page = texts[each.page],
                              .line = each.line,
                              .target = texts[each.target],
                              .detail = texts[each.detail],
                              .had_no_answer = inspection.had_no_answer(each)});
  }
  for (const Unjudged& each : inspection.unjudged)
    audit.rules[number_of_rule(each.rule)].doubt(each.detail, each.is_total);
}

Inspection inspect_graph(const Graph& graph) {
  const FieldReader fields(graph, FieldReader::IfLacking::kThrow);
  FindingList findings;
  for (const AuditRule& rule : kAuditRules) {
    if (rule.at_crawl != nullptr && !graph.inspection.has_tried(rule.name))
      findings.doubt(rule, "this crawl was made before sitepath had the rule; crawl again", true);
    try {
      if (rule.in_graph != nullptr) rule.in_graph(graph, fields, findings);
    } catch (const NotRecorded& error) {
      findings.doubt(rule, error.what(), true);
    }
  }
  return std::move(findings).finish();
}

void add_check_findings(const Site& site, const CheckRule& check, size_t number, Audit& audit) {
  RuleOutcome& rule = audit.rules[number];
  if (rule.severity == Severity::kOff) return;
  const CheckResult result = run_check(site, check, {});
  const auto kept = [&](std::string_view text) -> std::string_view {
    return audit.texts[audit.texts.intern(text)];
  };
  for (const auto& [row, path, pages] : result.offenders) {
    audit.findings.push_back({number, pages.empty() ? "" : audit.graph.urls[pages[0]], 0,
                              pages.size() < 2 ? "" : audit.graph.urls[pages[1]], kept(row),
                              kept(path)});
  }
  if (result.error.empty()) return;
  rule.doubt(result.error, true);
  if (result.outcome == CheckResult::Outcome::kBadQuery)
    audit.bad_checks.push_back(fmt::format("in the check '{}': {}", check.name, result.error));
  audit.has_unfinished_check =
      audit.has_unfinished_check || result.outcome == CheckResult::Outcome::kUnfinished;
}

// A glob that starts with '/' speaks of the site's own paths, and so hides nothing on other hosts.
bool fits_ignored(const std::string& written, const UrlGlob& glob, std::string_view url,
                  const Finding& finding) {
  if (written.empty()) return true;
  if (url.empty() || (written.starts_with('/') && origin_of(url) != origin_of(finding.page)))
    return false;
  return url == written || glob.matches(url) || glob.matches(without_anchor(url)) ||
         glob.matches(without_fragment(url));
}

void apply_settings(const AuditSettings& settings, Audit& audit) {
  std::erase_if(audit.findings, [&](const Finding& each) {
    return audit.rule_of(each).severity == Severity::kOff;
  });
  for (const IgnoredFindings& ignored : settings.ignored) {
    const UrlGlob page(ignored.page);
    const UrlGlob target(ignored.target);
    const size_t hidden = std::erase_if(audit.findings, [&](const Finding& each) {
      note_work();
      const bool fits = (ignored.rule.empty() || ignored.rule == audit.rule_of(each).name) &&
                        fits_ignored(ignored.page, page, each.page, each) &&
                        fits_ignored(ignored.target, target, each.target, each);
      audit.rules[each.rule].ignored += fits ? 1 : 0;
      return fits;
    });
    audit.ignored += hidden;
    if (hidden == 0) audit.idle_ignores.push_back(ignored);
  }
}

void conclude_audit(Audit& audit) {
  for (const Finding& finding : audit.findings) ++audit.rules[finding.rule].findings;
  // If the crawl saw too little, then no rule has passed.
  const RuleOutcome& incomplete = audit.rules[number_of("incomplete"_rule)];
  const bool is_incomplete = incomplete.findings + incomplete.ignored > 0;
  for (RuleOutcome& rule : audit.rules) {
    rule.is_unjudged = rule.is_unjudged || is_incomplete;
    if (rule.severity == Severity::kOff) rule.doubts.clear();
  }
  group_by_cause(audit);
}

}  // namespace

void RuleOutcome::doubt(std::string detail, bool is_total) {
  doubts.push_back(std::move(detail));
  is_unjudged = is_unjudged || is_total;
}

std::string_view RuleOutcome::result() const {
  if (severity == Severity::kOff) return "off";
  if (findings > 0) return "fail";
  if (is_unjudged) return "not-judged";
  return doubts.empty() ? "pass" : "partly-judged";
}

size_t Audit::count(Severity severity) const {
  size_t count = 0;
  for (const RuleOutcome& rule : rules) count += rule.severity == severity ? rule.findings : 0;
  return count;
}

std::string_view Audit::origin() const {
  return graph.roots.empty() ? "" : origin_of(graph.urls[graph.roots[0]]);
}

std::string_view Audit::short_url(std::string_view url) const {
  return origin_of(url) == origin() ? url.substr(origin().size()) : url;
}

Audit run_audit(const Site& site, const AuditSettings& settings, const Baseline* baseline) {
  if (site.graph.imported)
    throw InputError(
        "an imported graph has no pages to audit; 'sitepath check' runs a job's rules on it");
  site.graph.require_standings("what an audit needs");
  Audit audit = empty_audit(settings);
  audit.graph = site.graph;
  audit.source = site.crawl.source;
  for (const AuditRule& rule : kAuditRules) {
    if (rule.needs_rendering && !site.graph.inspection.was_rendered)
      audit.rules[number_of(rule)].severity = Severity::kOff;
  }
  audit.of_graph = inspect_graph(audit.graph);
  add_findings(audit.of_graph, "", audit);
  add_findings(audit.graph.inspection, "", audit);
  for (size_t i = 0; i < settings.checks.size(); ++i)
    add_check_findings(site, settings.checks[i], kAuditRules.size() + i, audit);
  apply_settings(settings, audit);
  if (baseline != nullptr) baseline->set_aside_known(audit);
  conclude_audit(audit);
  return audit;
}

Audit audit_references_of(const Site& site, const AuditSettings& settings, std::string_view page) {
  Audit audit = empty_audit(settings);
  audit.graph = site.graph;
  add_findings(audit.graph.inspection, page, audit);
  apply_settings(settings, audit);
  std::erase_if(audit.findings, [](const Finding& each) { return each.target.empty(); });
  std::ranges::stable_partition(audit.findings, [&](const Finding& each) {
    return audit.rule_of(each).severity == Severity::kError;
  });
  return audit;
}

Audit audit_of_lost_crawl(std::string source, std::string_view reason) {
  Audit audit = empty_audit({});
  audit.source = std::move(source);
  audit.findings.push_back(
      {.rule = number_of("incomplete"_rule), .detail = audit.texts[audit.texts.intern(reason)]});
  conclude_audit(audit);
  return audit;
}

}  // namespace sitepath
