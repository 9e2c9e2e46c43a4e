#include "crawler/inspect/declaration_faults.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/wording.h"

namespace sitepath {
namespace {

// For an address that need not be a link's.
Verdict judge_declared(const CrawlRecord& crawl, std::string_view url) {
  const UrlId linked = crawl.findings.find(url);
  const AssetId checked = crawl.assets.find(url);
  Verdict verdict{.kind = Verdict::Kind::kOutside};
  if (linked.exists()) {
    verdict = judge_link(crawl, linked);
  } else if (checked.exists()) {
    verdict = judge_asset(crawl, checked);
  }
  if (verdict.kind == Verdict::Kind::kOutside)
    verdict.detail = crawl.scope.contains(url) ? "it was not asked for" : "it is outside the site";
  // These are counted with the others whose answer is not known.
  if (verdict.kind == Verdict::Kind::kOutside || verdict.kind == Verdict::Kind::kUnverified)
    verdict.kind = Verdict::Kind::kUnknown;
  return verdict;
}

bool is_in_doubt(const Verdict& verdict) {
  return verdict.redirects == 0 && verdict.kind == Verdict::Kind::kUnknown;
}

// What is wrong with an address that should be a page's own, or "".
std::string flaw_of(const Verdict& verdict) {
  if (verdict.kind == Verdict::Kind::kBroken || verdict.kind == Verdict::Kind::kNotFoundPage ||
      verdict.kind == Verdict::Kind::kOutsideBase)
    return verdict.detail;
  return verdict.redirects > 0 ? fmt::format("it redirects to {}", verdict.end) : "";
}

UrlId original_of(const Findings& findings, UrlId page) {
  return findings.by_url[page].copy_of.exists() ? findings.by_url[page].copy_of : page;
}

}  // namespace

void add_canonical_faults(const CrawlRecord& crawl, const CopyFinder& copies,
                          const std::vector<UrlId>& pages, FaultList& faults) {
  const Findings& findings = crawl.findings;
  std::set<std::string> doubted;
  for (const UrlId page : pages) {
    const Answered& answer = findings.by_url[page].answer;
    const auto add = [&](std::string_view flaw) {
      const PageReferences references = crawl.documents.references(answer.document);
      faults.add(kBadCanonical,
                 {findings.urls[page], references.canonical_line,
                  answer.has_invalid_canonical ? references.invalid_canonical
                                               : findings.written_canonical_of(page)},
                 flaw);
    };
    if (answer.has_invalid_canonical) add("it is not a valid http or https address");
    const std::string canonical = copies.canonical_of(page);
    if (canonical.empty()) continue;
    const Verdict verdict = judge_declared(crawl, canonical);
    if (is_in_doubt(verdict)) {
      if (doubted.insert(canonical).second) faults.doubt_address(kBadCanonical, canonical, verdict);
    } else if (const std::string flaw = flaw_of(verdict); !flaw.empty()) {
      add(flaw);
    } else if (verdict.page.exists() && original_of(findings, verdict.page) != page) {
      // Were the content the same, this page would have been found to be a copy.
      add("it is named as the original of a page with other content, which search engines may then "
          "drop");
    }
  }
}

void add_sitemap_faults(const CrawlRecord& crawl, const std::vector<ReadSitemap>& sitemaps,
                        FaultList& faults) {
  const Findings& findings = crawl.findings;
  if (std::ranges::all_of(sitemaps, [](const ReadSitemap& each) { return each.entries.empty(); }))
    return faults.doubt(kBadSitemapEntry, "no sitemap was read", true);
  const bool heeds_noindex = findings.heeds_noindex();
  BitSet<UrlId> doubted;
  for (const ReadSitemap& sitemap : sitemaps) {
    for (const auto [line, listed] : sitemap.entries) {
      const std::string_view url = findings.urls[listed];
      const Verdict verdict = judge_declared(crawl, url);
      std::string flaw = flaw_of(verdict);
      if (findings.by_url[listed].is_admitted &&
          findings.problem_of(listed).kind == Problem::kRobots) {
        flaw = findings.problem_of(listed).detail;
      } else if (is_in_doubt(verdict) && doubted.insert(listed)) {
        faults.doubt_address(kBadSitemapEntry, url, verdict);
      } else if (flaw.empty() && verdict.page.exists()) {
        const Finding& page = findings.by_url[verdict.page];
        // A twin address that calls itself canonical is as good a name for the page as the other.
        const std::string_view canonical = findings.written_canonical_of(verdict.page);
        if (page.copy_of.exists() && !canonical.empty() && canonical != url)
          flaw = fmt::format("it is a copy of {}", findings.urls[page.copy_of]);
        if (heeds_noindex && page.answer.is_noindex) flaw = "it asks not to be indexed";
      }
      if (!flaw.empty()) faults.add(kBadSitemapEntry, {sitemap.url, line, url}, flaw);
    }
  }
}

}  // namespace sitepath
