// Judges a crawl by the audit's rules and a job's own (docs/audit.md).
//
// Most findings were made by inspect_crawl() and stored, and are only read here. This adds
// those that the graph shows, applies the job's settings and a baseline, and groups all by cause.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "audit/settings.h"
#include "base/interner.h"
#include "site/site.h"

namespace sitepath {

class Baseline;

// One place to mend. Its texts last as long as the Audit.
struct Finding {
  size_t rule;            // In Audit::rules.
  std::string_view page;  // Empty for a finding about the whole crawl.
  uint32_t line = 0;      // 0 if it has none.
  std::string_view target;
  std::string_view detail;
  std::string_view path;       // The clicks of a job's own rule. The others get theirs from Places.
  bool had_no_answer = false;  // Its target gave none.
};

// KnownUrls that one change would mend, such as a link in the footer of every page.
struct Cause {
  std::string_view
      subject;   // The target that they share, or how they all write theirs. May be empty.
  size_t first;  // Its findings lie together in Audit::findings.
  size_t count;
  size_t pages;
};

struct RuleOutcome {
  std::string name;
  std::string summary;
  Severity severity;
  bool is_from_job = false;
  size_t findings = 0;
  size_t ignored = 0;               // More findings, which the job hides.
  std::vector<std::string> doubts;  // What it could not judge.
  bool is_unjudged = false;         // Having no findings proves nothing at all.

  // With `is_total`, the rule could judge nothing at all.
  void doubt(std::string detail, bool is_total);

  // "fail", "pass", "partly-judged", "not-judged" or "off".
  std::string_view result() const;
};

struct Audit {
  Graph graph;  // Empty if no crawl was published.
  std::string source;
  std::vector<RuleOutcome>
      rules;                      // Those of kAuditRules in their order, and then the job's checks.
  std::vector<Finding> findings;  // By cause, and then by page and line.
  std::vector<Cause> causes;      // The worst first.
  size_t ignored = 0;
  std::vector<IgnoredFindings> idle_ignores;  // The entries of the job that hid nothing.
  size_t known = 0;                           // KnownUrls that the baseline has.
  size_t mended = 0;                          // Entries of the baseline that were not found again.
  std::vector<std::string> bad_checks;  // A message for each rule of the job that has an error.
  bool has_unfinished_check = false;
  Inspection of_graph;  // What the rules have found in the graph.
  Interner texts;       // Those of the findings that neither inspection holds.

  const RuleOutcome& rule_of(const Finding& finding) const { return rules[finding.rule]; }
  std::span<const Finding> findings_of(const Cause& cause) const {
    return std::span(findings).subspan(cause.first, cause.count);
  }
  size_t count(Severity severity) const;
  // The origin of the first root. Addresses there are shown without it.
  std::string_view origin() const;
  std::string_view short_url(std::string_view url) const;
};

// Throws InputError if the crawl has not recorded what an audit needs. `baseline` may be null.
Audit run_audit(const Site& site, const AuditSettings& settings,
                const Baseline* baseline = nullptr);

// Only the findings of one page's own references, without causes.
Audit audit_references_of(const Site& site, const AuditSettings& settings, std::string_view page);

// For a crawl that saw too little to be published, for this reason.
Audit audit_of_lost_crawl(std::string source, std::string_view reason);

// Groups the findings of an audit by what its owner would change to mend them.

// Fills in the causes, and puts the findings in their order.
void group_by_cause(Audit& audit);

}  // namespace sitepath
