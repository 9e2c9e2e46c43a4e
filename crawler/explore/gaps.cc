#include "crawler/explore/gaps.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/sorted.h"
#include "base/wording.h"
#include "crawler/explore/trap_report.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr const char* kOnlyBehindNofollow =
    "only pages that ask robots not to follow their links lead to it";

bool seems_to_need_scripts(const Findings& findings, const Scope& scope) {
  bool has_scripts = false;
  for (const UrlId start : findings.starts) {
    const UrlId root = findings.destination(start);
    if (!findings.by_url[root].answer.has_scripts) continue;
    has_scripts = true;
    for (const LinkDraft& link : findings.links_of(root)) {
      if (scope.contains(findings.urls[link.target])) return false;
    }
  }
  return has_scripts;
}

// Whoever starts at "/" means the whole host, even if that redirects to "/index.php/Main_Page".
void add_narrowed_scope(UrlId start, const Scope& scope, Findings& findings) {
  const std::string_view given = findings.urls[start];
  const std::string_view root = findings.urls[findings.destination(start)];
  const std::string meant = std::string(origin_of(root)).append(path_of(directory_of(given)));
  if (!root.starts_with(meant) || directory_of(root) == meant) return;
  BitSet<UrlId> outside;
  std::string_view example;
  for (const LinkDraft& link : findings.links) {
    const std::string_view url = findings.urls[link.target];
    if (!findings.by_url[link.source].is_admitted || !url.starts_with(meant) || url == given ||
        scope.is_within_bounds(url))
      continue;
    outside.insert(UrlId(link.target));
    if (example.empty() || std::pair(url.size(), url) < std::pair(example.size(), example))
      example = url;
  }
  if (outside.empty()) return;
  findings.gaps.push_back(
      {Gap::kScope, fmt::format("{} redirects to {}, so only {} was crawled. Links lead to {} "
                                "beside it, such as {}; --host {} takes them in",
                                given, path_and_query_of(root), path_of(directory_of(root)),
                                counted(outside.count(), "address", "addresses"),
                                path_and_query_of(example), authority_of(root))});
}

void add_unread_addresses(Findings& findings, const Scope& scope) {
  struct Tally {
    size_t count = 0;
    std::string example;
  };
  std::map<std::string, Tally> by_kind;
  for (const UrlId url : findings.ids()) {
    const Finding& finding = findings.by_url[url];
    const auto refusal = findings.refusals.find(url);
    if (!finding.is_admitted && refusal == findings.refusals.end()) continue;
    const Problem& problem = finding.is_admitted ? findings.problem_of(url) : refusal->second;
    const bool has_server_error = finding.is_admitted && is_passing_failure(finding.answer.status);
    const bool was_seen = problem.kind.empty() || problem.kind == Problem::kNoContent;
    // A family that was cut short has a gap of its own.
    if ((was_seen && !has_server_error) || finding.is_held || findings.is_page(url) ||
        !scope.contains(findings.urls[url]))
      continue;
    const char* kind = Gap::kLimit;
    if (problem.kind == Problem::kError || problem.kind == Problem::kPrivate || has_server_error)
      kind = Gap::kUnanswered;
    if (problem.kind == Problem::kRobots || problem.detail == kOnlyBehindNofollow)
      kind = Gap::kRobots;
    if (problem.kind == Problem::kNotFollowed && finding.is_admitted) kind = Gap::kAbsent;
    const std::string example = fmt::format(
        "{} ({})", path_and_query_of(findings.urls[url]),
        problem.kind.empty() ? fmt::format("status {}", finding.answer.status) : problem.detail);
    Tally& tally = by_kind[kind];
    if (tally.count++ == 0 || example < tally.example) tally.example = example;
  }
  for (const auto& [kind, tally] : by_kind)
    findings.gaps.push_back(
        {kind, fmt::format("did not read {}, such as {}",
                           counted(tally.count, "address", "addresses"), tally.example)});
}

// Such a page may show less than it would to a visitor, so links from it may be unknown.
void add_rendering_gaps(Findings& findings) {
  constexpr size_t kMostNamed = 3;
  std::map<std::string, size_t> pages_by_lack;
  for (const auto& [page, notes] : findings.script_notes) {
    if (!findings.is_page(UrlId(page))) continue;
    for (const std::string& lack : notes.lacks) ++pages_by_lack[lack];
  }
  std::vector<std::pair<std::string, size_t>> lacks(pages_by_lack.begin(), pages_by_lack.end());
  std::ranges::stable_sort(lacks, std::greater(), [](const auto& lack) { return lack.second; });
  for (size_t i = 0; i < std::min(lacks.size(), kMostNamed); ++i)
    findings.gaps.push_back(
        {Gap::kRendering,
         fmt::format("rendered {} without {}", counted(lacks[i].second, "page"), lacks[i].first)});
  if (lacks.size() > kMostNamed)
    findings.gaps.push_back(
        {Gap::kRendering, fmt::format("rendered pages without {} of theirs",
                                      counted(lacks.size() - kMostNamed, "more request"))});
  size_t restless = 0;
  for (const UrlId page : findings.ids())
    restless +=
        findings.is_page(page) && findings.problem_of(page).kind == Problem::kUnsettled ? 1 : 0;
  if (restless > 0)
    findings.gaps.push_back(
        {Gap::kLimit, fmt::format("read {} that had not settled; the view 'problems' lists which",
                                  counted(restless, "page"))});
}

}  // namespace

void explain_held(Findings& findings, const Traps& traps, const ScopeOptions& options) {
  TrapReport report;
  for (const Traps::Family* family : traps.holders()) {
    for (const uint32_t number : family->held) {
      Finding& finding = findings.by_url[number];
      if (finding.is_admitted || findings.refusals.contains(number)) continue;
      finding.is_held = true;
      findings.refusals[number] = {Problem::kTrap, reason_for_holding(*family, options)};
      report.add(*family, findings.urls[number], options);
      // A link with a parameter that changes nothing is a link to the page without it.
      const UrlId bare =
          family->kind == Traps::Kind::kVariants ? findings.find(family->site) : UrlId::none();
      if (findings.is_page(bare) && family->repeats_first(findings.by_url[bare].answer.content()))
        finding.stands_for = bare;
    }
  }
  for (Gap& gap : report.gaps()) findings.gaps.push_back(std::move(gap));
}

void explain_unvisited(Findings& findings, const Scope& scope) {
  const auto explain = [&](UrlId url) {
    const Finding& finding = findings.by_url[url];
    if (finding.is_admitted || findings.refusals.contains(url) ||
        !scope.contains(findings.urls[url]))
      return;
    const bool was_offered = finding.lead != Finding::Lead::kNone || finding.is_listed;
    findings.refusals[url] = {Problem::kNotFollowed, was_offered
                                                         ? "the crawl stopped at --max-pages"
                                                         : kOnlyBehindNofollow};
  };
  for (const UrlId url : findings.ids()) {
    const Finding& finding = findings.by_url[url];
    if (finding.is_listed || finding.lead != Finding::Lead::kNone) explain(url);
    if (!finding.is_admitted || !finding.answer.is_nofollow) continue;
    for (const LinkDraft& link : findings.links_of(url)) explain(UrlId(link.target));
  }
}

void add_evident_gaps(Findings& findings, const Scope& scope, bool was_rendered) {
  if (seems_to_need_scripts(findings, scope)) {
    findings.gaps.push_back(
        {Gap::kScripts,
         was_rendered
             ? "the start page has no links into the site, even after its scripts have run. Only "
               "<a href> counts as a link, and not a button; a sitemap can name the pages"
             : "the start page runs JavaScript and has no links into the site. It probably builds "
               "them in the browser; --render reads pages as Chromium shows them"});
  }
  add_rendering_gaps(findings);
  for (const UrlId start : findings.starts) add_narrowed_scope(start, scope, findings);
  add_unread_addresses(findings, scope);
}

}  // namespace sitepath
