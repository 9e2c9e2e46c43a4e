#include "report/audit/page_findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/bounds.h"
#include "base/error.h"
#include "base/pattern.h"
#include "base/sorted.h"
#include "base/wording.h"

namespace sitepath {
namespace {

void doubt_rule(const AuditRule& rule, const std::string& detail, bool is_total, Audit& audit) {
  audit.rules[number_of_rule(rule.name)].doubt(detail, is_total);
}

void add_finding(const AuditRule& rule, std::string_view page, std::string_view detail,
                 Audit& audit) {
  audit.findings.push_back({.rule = number_of_rule(rule.name),
                            .page = page,
                            .detail = audit.texts[audit.texts.intern(detail)]});
}

bool leaves_too_little(const Gap& gap, const Graph& graph) {
  constexpr uint32_t kFewestWordsOfWholeSite = 50;
  // A site may be one page of prose with a script on it, and then there is nothing more to see.
  if (gap.kind == Gap::kScripts)
    return graph.real_count() > 1 ||
           graph.details.measures[graph.roots[0]].words < kFewestWordsOfWholeSite;
  // A robots.txt or a nofollow has let nothing but the start be read.
  if (gap.kind == Gap::kRobots) return graph.parsed_count <= graph.roots.size();

  return contains(std::array{Gap::kSitemap, Gap::kSignIn, Gap::kSource, Gap::kOldReader}, gap.kind);
}

// Search engines ask owners to put up such a file. It is no page, and nothing is to link to it.
bool proves_ownership(std::string_view url) {
  static const Pattern names = Pattern::regex(
      R"(/(google[0-9a-f]{16}|yandex_[0-9a-f]{16}|baidu_verify_[\w-]+|pinterest-[0-9a-f]+|naver[0-9a-f]{32})\.html$)");
  return names.matches(url);
}

}  // namespace

size_t number_of_rule(std::string_view name) {
  const auto* found = std::ranges::find(kAuditRules, name, &AuditRule::name);
  if (found == kAuditRules.end())
    throw InputError("the database holds faults from a newer version of sitepath");
  return found - kAuditRules.begin();
}

void add_gap_findings(Audit& audit) {
  const Graph& graph = audit.graph;
  for (const Gap& gap : graph.gaps) {
    if (leaves_too_little(gap, graph)) {
      add_finding(kIncomplete, graph.urls[graph.roots[0]], gap.detail, audit);
    } else if (gap.kind == Gap::kForeignSitemap) {
      doubt_rule(kBadSitemapEntry, gap.detail, false, audit);
    } else if (gap.kind == Gap::kNoSitemap) {
      doubt_rule(kOrphan, gap.detail, true, audit);
    } else {
      doubt_rule(kIncomplete, gap.detail, false, audit);
    }
  }
  if (graph.find_gap(Gap::kScripts) != nullptr)
    doubt_rule(kOrphan, "scripts may link to any page", true, audit);
}

void add_page_findings(Audit& audit) {
  const Graph& graph = audit.graph;
  const bool has_links = graph.find_gap(Gap::kScripts) == nullptr;
  std::map<std::string_view, PageList> by_title;
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    note_work();
    const std::string_view url = graph.urls[page];
    if (!graph.is_real(page) || graph.inspection.not_found_pages.find(url)) continue;
    if (graph.is_orphan(page) && proves_ownership(url)) continue;
    if (graph.is_orphan(page) && has_links)
      add_finding(kOrphan, url, "nothing leads to the page from the start", audit);
    if (!graph.facts[page].parsed) continue;
    if (graph.titles[page].empty()) {
      add_finding(kMissingTitle, url, "the page has no <title>, or an empty one", audit);
    } else {
      by_title[graph.titles[page]].push_back(page);
    }
  }
  for (const auto& [title, pages] : by_title) {
    if (pages.size() == 1) continue;
    const std::string detail =
        fmt::format("{} have the title \"{}\"", counted(pages.size(), "page"), title);
    for (const PageId page : pages) add_finding(kDuplicateTitle, graph.urls[page], detail, audit);
  }
}

}  // namespace sitepath
