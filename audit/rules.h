// The table of the audit's own rules. Settings, results, help and the manual all follow from it. A
// rule's name is public, and is stored with each of its findings.
#pragma once

#include <array>
#include <stdexcept>
#include <string_view>

#include "base/names.h"

namespace sitepath {

class FieldReader;
class FindingList;
struct Graph;
struct InspectedCrawl;

enum class Severity { kOff, kWarning, kError };

constexpr Names<Severity, 3> kSeverityNames{
    {{Severity::kError, "error"}, {Severity::kWarning, "warning"}, {Severity::kOff, "off"}}};

// This kind of finder runs at the end of a crawl, and what it finds is stored. On a crawl that is
// older than its rule, the rule is not judged.
using CrawlFinder = void(const InspectedCrawl&, FindingList&);
// This kind runs whenever a crawl is audited. If it reads a field that the crawl lacks, its rule is
// not judged.
using GraphFinder = void(const Graph&, const FieldReader&, FindingList&);

CrawlFinder find_bad_references;                            // reference_rules.cc
CrawlFinder find_bad_canonicals, find_bad_sitemap_entries;  // declaration_rules.cc
CrawlFinder find_script_errors, find_duplicate_contents, doubt_orphans_of_archive;  // page_rules.cc
GraphFinder find_orphans, find_missing_titles, find_duplicate_titles;               // page_rules.cc
GraphFinder find_serious_gaps, doubt_foreign_sitemaps;                              // gap_rules.cc

struct AuditRule {
  std::string_view name;
  Severity severity;  // Unless a job says otherwise.
  std::string_view summary;
  CrawlFinder* at_crawl = nullptr;  // One that several rules name is run once.
  GraphFinder* in_graph = nullptr;
  bool needs_rendering = false;  // Without that it is off, and does not count as passed.
};

// The worst first.
inline constexpr auto kAuditRules = std::to_array<AuditRule>({
    {.name = "incomplete",
     .severity = Severity::kError,
     .summary = "The crawl saw too little to judge the site",
     .in_graph = find_serious_gaps},
    {.name = "broken-link",
     .severity = Severity::kError,
     .summary = "A link leads to an error, to no answer or to an invalid address",
     .at_crawl = find_bad_references},
    {.name = "broken-asset",
     .severity = Severity::kError,
     .summary = "An image, script, style sheet, font or other asset cannot be loaded",
     .at_crawl = find_bad_references},
    {.name = "soft-404",
     .severity = Severity::kError,
     .summary = "A link leads to what the site shows for any unknown address",
     .at_crawl = find_bad_references},
    {.name = "broken-fragment",
     .severity = Severity::kError,
     .summary = "A link names a fragment that its target lacks",
     .at_crawl = find_bad_references},
    {.name = "script-error",
     .severity = Severity::kWarning,
     .summary = "A script of a rendered page throws an error that nothing catches",
     .at_crawl = find_script_errors,
     .needs_rendering = true},
    {.name = "outside-base",
     .severity = Severity::kWarning,
     .summary = "A reference in a folder has the site's origin, but misses its base path",
     .at_crawl = find_bad_references},
    {.name = "mixed-content",
     .severity = Severity::kWarning,
     .summary = "A page that is served by https loads something by http",
     .at_crawl = find_bad_references},
    {.name = "unverified-link",
     .severity = Severity::kWarning,
     .summary = "Another host would not tell a robot whether the address exists",
     .at_crawl = find_bad_references},
    {.name = "orphan",
     .severity = Severity::kWarning,
     .summary = "Nothing leads to the page from the start",
     .at_crawl = doubt_orphans_of_archive,
     .in_graph = find_orphans},
    {.name = "redirect-chain",
     .severity = Severity::kWarning,
     .summary = "A reference passes through two redirects or more",
     .at_crawl = find_bad_references},
    {.name = "bad-canonical",
     .severity = Severity::kWarning,
     .summary = "A canonical link names an address that is broken, redirects or has other content",
     .at_crawl = find_bad_canonicals},
    {.name = "bad-sitemap-entry",
     .severity = Severity::kWarning,
     .summary = "A sitemap lists an address that search engines should not be sent to",
     .at_crawl = find_bad_sitemap_entries,
     .in_graph = doubt_foreign_sitemaps},
    {.name = "missing-title",
     .severity = Severity::kWarning,
     .summary = "The page has no title",
     .in_graph = find_missing_titles},
    {.name = "duplicate-content",
     .severity = Severity::kWarning,
     .summary = "Pages say the same, and none names another as its original",
     .at_crawl = find_duplicate_contents},
    {.name = "duplicate-title",
     .severity = Severity::kWarning,
     .summary = "Pages share a title",
     .in_graph = find_duplicate_titles},
});

// A rule by its name, as in "orphan"_rule. A wrong name stops the build.
consteval const AuditRule& operator""_rule(const char* name, size_t size) {
  for (const AuditRule& rule : kAuditRules) {
    if (rule.name == std::string_view(name, size)) return rule;
  }
  throw std::invalid_argument("the table of rules has no such row");
}

// Its place in the table, and in Audit::rules.
constexpr size_t number_of(const AuditRule& rule) { return &rule - kAuditRules.data(); }

}  // namespace sitepath
