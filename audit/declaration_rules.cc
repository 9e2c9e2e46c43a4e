// The rules about what a site declares to search engines: its canonical links and its sitemaps.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "audit/finding_list.h"
#include "audit/inspect.h"

namespace sitepath {
namespace {

// For an address that need not be a link's.
TargetState judge_declared(const CrawlRecord& crawl, std::string_view url) {
  const UrlId linked = crawl.known.find(url);
  const AssetId checked = crawl.assets.find(url);
  TargetState state{.kind = TargetState::Kind::kOutside};
  if (linked.exists()) {
    state = judge_link(crawl, linked);
  } else if (checked.exists()) {
    state = judge_asset(crawl, checked);
  }
  if (state.kind == TargetState::Kind::kOutside)
    state.detail = crawl.scope.contains(url) ? "it was not asked for" : "it is outside the site";
  // These are counted with the others whose answer is not known.
  if (state.kind == TargetState::Kind::kOutside || state.kind == TargetState::Kind::kUnverified)
    state.kind = TargetState::Kind::kUnknown;
  return state;
}

bool is_in_doubt(const TargetState& state) {
  return state.redirects == 0 && state.kind == TargetState::Kind::kUnknown;
}

// What is wrong with an address that should be a page's own, or "".
std::string flaw_of(const TargetState& state) {
  if (state.kind == TargetState::Kind::kBroken || state.kind == TargetState::Kind::kNotFoundPage ||
      state.kind == TargetState::Kind::kOutsideBase)
    return state.detail;
  return state.redirects > 0 ? fmt::format("it redirects to {}", state.end) : "";
}

UrlId original_of(const KnownUrls& known, UrlId page) {
  return known.by_url[page].copy_of.exists() ? known.by_url[page].copy_of : page;
}

}  // namespace

void find_bad_canonicals(const InspectedCrawl& crawl, FindingList& findings) {
  const KnownUrls& known = crawl.known;
  std::set<std::string> doubted;
  for (const UrlId page : crawl.pages) {
    const VisitSummary& answer = known.by_url[page].answer;
    const auto add = [&](std::string_view flaw, bool had_no_answer = false) {
      const PageReferences references = crawl.documents.references(answer.document);
      findings.add("bad-canonical"_rule,
                   {known.urls[page], references.canonical_line,
                    answer.has_invalid_canonical ? references.invalid_canonical
                                                 : known.written_canonical_of(page)},
                   flaw, had_no_answer);
    };
    if (answer.has_invalid_canonical) add("it is not a valid http or https address");
    const std::string canonical = known.canonical_of(page, crawl.scope);
    if (canonical.empty()) continue;
    const TargetState state = judge_declared(crawl, canonical);
    if (is_in_doubt(state)) {
      if (doubted.insert(canonical).second)
        findings.doubt_address("bad-canonical"_rule, canonical, state);
    } else if (const std::string flaw = flaw_of(state); !flaw.empty()) {
      add(flaw, state.is_silent);
    } else if (state.page.exists() && original_of(known, state.page) != page) {
      // Were the content the same, this page would have been found to be a copy.
      add("it is named as the original of a page with other content, which search engines may then "
          "drop");
    }
  }
}

void find_bad_sitemap_entries(const InspectedCrawl& crawl, FindingList& findings) {
  const KnownUrls& known = crawl.known;
  if (std::ranges::all_of(crawl.sitemaps,
                          [](const ReadSitemap& each) { return each.entries.empty(); }))
    return findings.doubt("bad-sitemap-entry"_rule, "no sitemap was read", true);
  const bool heeds_noindex = known.heeds_noindex();
  BitSet<UrlId> doubted;
  for (const ReadSitemap& sitemap : crawl.sitemaps) {
    for (const auto [line, listed] : sitemap.entries) {
      const std::string_view url = known.urls[listed];
      const TargetState state = judge_declared(crawl, url);
      std::string flaw = flaw_of(state);
      if (known.by_url[listed].is_admitted &&
          known.problem_of(listed).kind == FetchProblem::kRobots) {
        flaw = known.problem_of(listed).detail;
      } else if (is_in_doubt(state) && doubted.insert(listed)) {
        findings.doubt_address("bad-sitemap-entry"_rule, url, state);
      } else if (flaw.empty() && state.page.exists()) {
        const KnownUrl& page = known.by_url[state.page];
        // A twin address that calls itself canonical is as good a name for the page as the other.
        const std::string_view canonical = known.written_canonical_of(state.page);
        if (page.copy_of.exists() && !canonical.empty() && canonical != url)
          flaw = fmt::format("it is a copy of {}", known.urls[page.copy_of]);
        if (heeds_noindex && page.answer.is_noindex) flaw = "it asks not to be indexed";
      }
      if (!flaw.empty())
        findings.add("bad-sitemap-entry"_rule, {sitemap.url, line, url}, flaw, state.is_silent);
    }
  }
}

}  // namespace sitepath
