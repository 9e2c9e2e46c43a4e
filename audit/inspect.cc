#include "audit/inspect.h"

#include <algorithm>

#include "audit/finding_list.h"
#include "base/sorted.h"

namespace sitepath {

Inspection inspect_crawl(const CrawlRecord& record) {
  const KnownUrls& known = record.known;
  InspectedCrawl crawl{record};
  std::vector<std::string_view> not_found_pages;
  for (const UrlId page : known.ids()) {
    if (!known.is_page(page)) continue;
    if (record.not_found.is_shown_for(page, page)) {
      not_found_pages.emplace_back(known.urls[page]);
    } else {
      (known.by_url[page].copy_of.exists() ? crawl.copies : crawl.pages).push_back(page);
    }
  }
  const auto url_of = [&](UrlId page) { return known.urls[page]; };
  std::ranges::sort(crawl.pages, {}, url_of);
  std::ranges::sort(crawl.copies, {}, url_of);
  std::ranges::sort(not_found_pages);

  FindingList findings;
  std::vector<CrawlFinder*> finders;
  std::vector<std::string> rules;
  for (const AuditRule& rule : kAuditRules) {
    if (rule.at_crawl == nullptr) continue;
    rules.emplace_back(rule.name);
    if (!contains(finders, rule.at_crawl)) finders.emplace_back(rule.at_crawl)(crawl, findings);
  }

  Inspection inspection = std::move(findings).finish();
  inspection.was_rendered = record.options.is_rendered;
  inspection.rules = std::move(rules);
  inspection.not_found_pages = {make_lists<char>(not_found_pages)};
  inspection.folder = record.inventory.folder;
  if (const auto* rewrites = record.inventory.rewrites)
    inspection.folder.rewrites.assign(rewrites->begin(), rewrites->end());
  return inspection;
}

}  // namespace sitepath
