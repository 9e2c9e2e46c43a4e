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
    {"incomplete", Severity::kError, "The crawl saw too little to judge the site", nullptr,
     find_serious_gaps},
    {"broken-link", Severity::kError,
     "A link leads to an error, to no answer or to an invalid address", find_bad_references},
    {"broken-asset", Severity::kError,
     "An image, script, style sheet, font or other asset cannot be loaded", find_bad_references},
    {"soft-404", Severity::kError, "A link leads to what the site shows for any unknown address",
     find_bad_references},
    {"broken-fragment", Severity::kError, "A link names a fragment that its target lacks",
     find_bad_references},
    {"script-error", Severity::kWarning,
     "A script of a rendered page throws an error that nothing catches", find_script_errors,
     nullptr, true},
    {"outside-base", Severity::kWarning,
     "A reference in a folder has the site's origin, but misses its base path",
     find_bad_references},
    {"mixed-content", Severity::kWarning, "A page that is served by https loads something by http",
     find_bad_references},
    {"unverified-link", Severity::kWarning,
     "Another host would not tell a robot whether the address exists", find_bad_references},
    {"orphan", Severity::kWarning, "Nothing leads to the page from the start",
     doubt_orphans_of_archive, find_orphans},
    {"redirect-chain", Severity::kWarning, "A reference passes through two redirects or more",
     find_bad_references},
    {"bad-canonical", Severity::kWarning,
     "A canonical link names an address that is broken, redirects or has other content",
     find_bad_canonicals},
    {"bad-sitemap-entry", Severity::kWarning,
     "A sitemap lists an address that search engines should not be sent to",
     find_bad_sitemap_entries, doubt_foreign_sitemaps},
    {"missing-title", Severity::kWarning, "The page has no title", nullptr, find_missing_titles},
    {"duplicate-content", Severity::kWarning,
     "Pages say the same, and none names another as its original", find_duplicate_contents},
    {"duplicate-title", Severity::kWarning, "Pages share a title", nullptr, find_duplicate_titles},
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
