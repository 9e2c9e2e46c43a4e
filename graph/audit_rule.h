// The audit's own rules (docs/audit.md). Their names are public, and are stored with each fault.
#pragma once

#include <array>
#include <string_view>

#include "base/names.h"

namespace sitepath {

enum class Severity { kOff, kWarning, kError };

constexpr Names<Severity, 3> kSeverityNames{
    {{Severity::kError, "error"}, {Severity::kWarning, "warning"}, {Severity::kOff, "off"}}};

struct AuditRule {
  std::string_view name;
  Severity severity;  // Unless a job says otherwise.
  std::string_view summary;
};

constexpr AuditRule kIncomplete{"incomplete", Severity::kError,
                                "The crawl saw too little to judge the site"};
constexpr AuditRule kBrokenLink{"broken-link", Severity::kError,
                                "A link leads to an error, to no answer or to an invalid address"};
constexpr AuditRule kBrokenAsset{
    "broken-asset", Severity::kError,
    "An image, script, style sheet, font or other asset cannot be loaded"};
constexpr AuditRule kSoft404{"soft-404", Severity::kError,
                             "A link leads to what the site shows for any unknown address"};
constexpr AuditRule kBrokenFragment{"broken-fragment", Severity::kError,
                                    "A link names a fragment that its target lacks"};
constexpr AuditRule kScriptError{
    "script-error", Severity::kWarning,
    "A script of a rendered page throws an error that nothing catches"};
constexpr AuditRule kOutsideBase{
    "outside-base", Severity::kWarning,
    "A reference in a folder has the site's origin, but misses its base path"};
constexpr AuditRule kMixedContent{"mixed-content", Severity::kWarning,
                                  "A page that is served by https loads something by http"};
constexpr AuditRule kUnverifiedLink{
    "unverified-link", Severity::kWarning,
    "Another host would not tell a robot whether the address exists"};
constexpr AuditRule kOrphan{"orphan", Severity::kWarning,
                            "Nothing leads to the page from the start"};
constexpr AuditRule kRedirectChain{"redirect-chain", Severity::kWarning,
                                   "A reference passes through two redirects or more"};
constexpr AuditRule kBadCanonical{
    "bad-canonical", Severity::kWarning,
    "A canonical link names an address that is broken, redirects or has other content"};
constexpr AuditRule kBadSitemapEntry{
    "bad-sitemap-entry", Severity::kWarning,
    "A sitemap lists an address that search engines should not be sent to"};
constexpr AuditRule kMissingTitle{"missing-title", Severity::kWarning, "The page has no title"};
constexpr AuditRule kDuplicateContent{"duplicate-content", Severity::kWarning,
                                      "Pages say the same, and none names another as its original"};
constexpr AuditRule kDuplicateTitle{"duplicate-title", Severity::kWarning, "Pages share a title"};

// The worst first.
inline constexpr std::array kAuditRules{
    kIncomplete,      kBrokenLink,   kBrokenAsset,      kSoft404,
    kBrokenFragment,  kScriptError,  kOutsideBase,      kMixedContent,
    kUnverifiedLink,  kOrphan,       kRedirectChain,    kBadCanonical,
    kBadSitemapEntry, kMissingTitle, kDuplicateContent, kDuplicateTitle};

}  // namespace sitepath
