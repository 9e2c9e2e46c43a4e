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

bool seems_to_need_scripts(const KnownUrls& known, const FoundLinks& links, const Scope& scope) {
  bool has_scripts = false;
  for (const UrlId start : known.starts) {
    const UrlId root = known.destination(start);
    if (!known.by_url[root].answer.has_scripts) continue;
    has_scripts = true;
    for (const LinkDraft& link : links.of(root)) {
      if (scope.contains(known.urls[link.target])) return false;
    }
  }
  return has_scripts;
}

// Whoever starts at "/" means the whole host, even if that redirects to "/index.php/Main_Page".
void add_narrowed_scope(UrlId start, const Scope& scope, const KnownUrls& known,
                        const FoundLinks& links, std::vector<CoverageGap>& gaps) {
  const std::string_view given = known.urls[start];
  const std::string_view root = known.urls[known.destination(start)];
  const std::string meant = std::string(origin_of(root)).append(path_of(directory_of(given)));
  if (!root.starts_with(meant) || directory_of(root) == meant) return;
  BitSet<UrlId> outside;
  std::string_view example;
  for (const LinkDraft& link : links.all) {
    const std::string_view url = known.urls[link.target];
    if (!known.by_url[link.source].is_admitted || !url.starts_with(meant) || url == given ||
        scope.is_within_bounds(url))
      continue;
    outside.insert(UrlId(link.target));
    if (example.empty() || std::pair(url.size(), url) < std::pair(example.size(), example))
      example = url;
  }
  if (outside.empty()) return;
  gaps.push_back({CoverageGap::kScope,
                  fmt::format("{} redirects to {}, so only {} was crawled. Links lead to {} "
                              "beside it, such as {}; --host {} takes them in",
                              given, path_and_query_of(root), path_of(directory_of(root)),
                              counted(outside.count(), "address", "addresses"),
                              path_and_query_of(example), authority_of(root))});
}

void add_unread_addresses(const KnownUrls& known, const Scope& scope,
                          std::vector<CoverageGap>& gaps) {
  struct Tally {
    size_t count = 0;
    std::string example;
  };
  std::map<std::string, Tally> by_kind;
  for (const UrlId url : known.ids()) {
    const KnownUrl& entry = known.by_url[url];
    const auto refusal = known.refusals.find(url);
    if (!entry.is_admitted && refusal == known.refusals.end()) continue;
    const FetchProblem& problem = entry.is_admitted ? known.problem_of(url) : refusal->second;
    const bool has_server_error = entry.is_admitted && is_passing_failure(entry.answer.status);
    const bool was_seen = problem.kind.empty() || problem.kind == FetchProblem::kNoContent;
    // A family that was cut short has a gap of its own.
    if ((was_seen && !has_server_error) || entry.is_held || known.is_page(url) ||
        !scope.contains(known.urls[url]))
      continue;
    const char* kind = CoverageGap::kLimit;
    if (problem.kind == FetchProblem::kError || problem.kind == FetchProblem::kPrivate ||
        has_server_error)
      kind = CoverageGap::kUnanswered;
    if (problem.kind == FetchProblem::kRobots || problem.cause == FetchProblem::Cause::kNofollow)
      kind = CoverageGap::kRobots;
    if (problem.kind == FetchProblem::kNotFollowed && entry.is_admitted)
      kind = CoverageGap::kAbsent;
    const std::string example = fmt::format(
        "{} ({})", path_and_query_of(known.urls[url]),
        problem.kind.empty() ? fmt::format("status {}", entry.answer.status) : problem.detail);
    Tally& tally = by_kind[kind];
    if (tally.count++ == 0 || example < tally.example) tally.example = example;
  }
  for (const auto& [kind, tally] : by_kind)
    gaps.push_back(
        {kind, fmt::format("did not read {}, such as {}",
                           counted(tally.count, "address", "addresses"), tally.example)});
}

// Such a page may show less than it would to a visitor, so links from it may be unknown.
void add_rendering_gaps(const KnownUrls& known, std::vector<CoverageGap>& gaps) {
  constexpr size_t kMostNamed = 3;
  std::map<std::string, size_t> pages_by_lack;
  for (const auto& [page, notes] : known.script_notes) {
    if (!known.is_page(UrlId(page))) continue;
    for (const auto& [url, reason] : notes.lacks)
      ++pages_by_lack[reason.empty() ? url : fmt::format("{} ({})", url, reason)];
  }
  std::vector<std::pair<std::string, size_t>> lacks(pages_by_lack.begin(), pages_by_lack.end());
  std::ranges::stable_sort(lacks, std::greater(), [](const auto& lack) { return lack.second; });
  for (size_t i = 0; i < std::min(lacks.size(), kMostNamed); ++i)
    gaps.push_back(
        {CoverageGap::kRendering,
         fmt::format("rendered {} without {}", counted(lacks[i].second, "page"), lacks[i].first)});
  if (lacks.size() > kMostNamed)
    gaps.push_back(
        {CoverageGap::kRendering, fmt::format("rendered pages without {} of theirs",
                                              counted(lacks.size() - kMostNamed, "more request"))});
  size_t restless = 0;
  for (const UrlId page : known.ids())
    restless +=
        known.is_page(page) && known.problem_of(page).kind == FetchProblem::kUnsettled ? 1 : 0;
  if (restless > 0)
    gaps.push_back({CoverageGap::kLimit,
                    fmt::format("read {} that had not settled; the view 'problems' lists which",
                                counted(restless, "page"))});
}

}  // namespace

void explain_held(KnownUrls& known, const Traps& traps, const ScopeOptions& options,
                  std::vector<CoverageGap>& gaps) {
  TrapReport report;
  for (const Traps::Family* family : traps.holders()) {
    for (const uint32_t number : family->held) {
      KnownUrl& entry = known.by_url[number];
      if (entry.is_admitted || known.refusals.contains(number)) continue;
      entry.is_held = true;
      known.refusals[number] = {FetchProblem::kTrap, reason_for_holding(*family, options)};
      report.add(*family, known.urls[number], options);
      // A link with a parameter that changes nothing is a link to the page without it.
      const UrlId bare =
          family->kind == Traps::Kind::kVariants ? known.find(family->site) : UrlId::none();
      if (known.is_page(bare) && family->repeats_first(content_of(known.by_url[bare].answer)))
        entry.stands_for = bare;
    }
  }
  for (CoverageGap& gap : report.gaps()) gaps.push_back(std::move(gap));
}

void explain_unvisited(KnownUrls& known, const FoundLinks& links, const ByUrl<LeadState>& states,
                       const Scope& scope) {
  const auto explain = [&](UrlId url) {
    const KnownUrl& entry = known.by_url[url];
    if (entry.is_admitted || known.refusals.contains(url) || !scope.contains(known.urls[url]))
      return;
    const bool was_offered = states[url].best != LeadState::Best::kNone || entry.is_listed;
    known.refusals[url] =
        was_offered
            ? FetchProblem{FetchProblem::kNotFollowed, "the crawl stopped at --max-pages"}
            : FetchProblem{FetchProblem::kNotFollowed,
                           "only pages that ask robots not to follow their links lead to it",
                           FetchProblem::Cause::kNofollow};
  };
  for (const UrlId url : known.ids()) {
    const KnownUrl& entry = known.by_url[url];
    if (entry.is_listed || states[url].best != LeadState::Best::kNone) explain(url);
    if (!entry.is_admitted || !entry.answer.is_nofollow) continue;
    for (const LinkDraft& link : links.of(url)) explain(UrlId(link.target));
  }
}

void add_evident_gaps(const KnownUrls& known, const FoundLinks& links, const Scope& scope,
                      bool was_rendered, std::vector<CoverageGap>& gaps) {
  if (seems_to_need_scripts(known, links, scope)) {
    gaps.push_back(
        {CoverageGap::kScripts,
         was_rendered
             ? "the start page has no links into the site, even after its scripts have run. Only "
               "<a href> counts as a link, and not a button; a sitemap can name the pages"
             : "the start page runs JavaScript and has no links into the site. It probably builds "
               "them in the browser; --render reads pages as Chromium shows them"});
  }
  add_rendering_gaps(known, gaps);
  for (const UrlId start : known.starts) add_narrowed_scope(start, scope, known, links, gaps);
  add_unread_addresses(known, scope, gaps);
}

}  // namespace sitepath
