#include "crawler/inspect/inspector.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/wording.h"
#include "crawler/inspect/reference_faults.h"
#include "graph/url.h"

namespace sitepath {

namespace {

// `pages` are the real ones, in order of URL, so none of these is meant to repeat another.
void add_duplicate_contents(const Findings& findings, std::vector<UrlId> pages, FaultList& faults) {
  const auto substance = [&](UrlId page) { return findings.by_url[page].answer.substance; };
  std::ranges::stable_sort(pages, {}, substance);
  for (size_t first = 0, end = 0; first < pages.size(); first = end) {
    while (end < pages.size() && substance(pages[end]) == substance(pages[first])) ++end;
    if (end - first == 1) continue;
    const std::string detail =
        fmt::format("{} have the main content of {}", counted(end - first, "page"),
                    path_and_query_of(findings.urls[pages[first]]));
    for (size_t i = first; i < end; ++i)
      faults.add(kDuplicateContent, {findings.urls[pages[i]], 0, ""}, detail);
  }
}

}  // namespace

void Inspector::note_page(UrlId page, const Outline& outline) {
  if (crawl_.options.assets) assets_.add_page(page, outline.assets);
}

void Inspector::note_sitemap(const Visit& visit) {
  ReadSitemap& sitemap = sitemaps_.emplace_back(ReadSitemap{visit.task.url});
  for (size_t i = 0; i < visit.listed_pages.size(); ++i) {
    const std::string url = crawl_.scope.canonical(crawl_.listing.as_read(visit.listed_pages[i]));
    // A visit of format 1 has no lines.
    sitemap.entries.push_back(
        {i < visit.listed_lines.size() ? visit.listed_lines[i] : 0, findings_.intern(url)});
  }
}

void Inspector::begin() {
  next_unknown_ = not_found_.begin();
  if (!crawl_.options.assets) return;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    assets_.want_those_of(page);
    want_status_unless_known(copies_.canonical_of(page));
  }
  // The sitemap of a folder that is read at another address than its own has led to no request.
  if (crawl_.listing.declared_base.empty()) return;
  for (const ReadSitemap& sitemap : sitemaps_) {
    for (const SitemapEntry& entry : sitemap.entries)
      want_status_unless_known(findings_.urls[entry.url]);
  }
}

void Inspector::want_status_unless_known(const std::string& url) {
  // Under these limits, a request for one more page is itself a fault.
  if (url.empty() || crawl_.options.max_pages || crawl_.options.max_depth ||
      !crawl_.scope.contains(url))
    return;
  const UrlId known = findings_.find(url);
  if (!known.exists() || (!findings_.by_url[known].is_admitted &&
                          findings_.by_url[known].lead == Finding::Lead::kNone))
    assets_.want_status(url);
}

std::vector<Task> Inspector::next_round() {
  if (!std::exchange(has_begun_, true)) begin();
  std::vector<Task> tasks = assets_.next_round();
  if (next_unknown_) tasks.push_back(*std::exchange(next_unknown_, std::nullopt));
  return tasks;
}

bool Inspector::owns(const Task& task) {
  return task.kind == Task::Kind::kAsset || task.kind == Task::Kind::kStyleSheet ||
         task.kind == Task::Kind::kUnknownPage;
}

void Inspector::record(const Visit& visit, const Outline* outline) {
  if (visit.task.kind != Task::Kind::kUnknownPage) return assets_.record(visit);
  next_unknown_ = not_found_.record(visit, outline);
}

Inspection Inspector::inspect() const {
  std::vector<UrlId> pages;
  std::vector<std::string_view> not_found_pages;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page) || findings_.by_url[page].copy_of.exists()) continue;
    if (not_found_.is_shown_for(page, page)) {
      not_found_pages.emplace_back(findings_.urls[page]);
    } else {
      pages.push_back(page);
    }
  }
  std::ranges::sort(pages, [&](UrlId a, UrlId b) { return findings_.urls[a] < findings_.urls[b]; });
  std::ranges::sort(not_found_pages);

  FaultList faults;
  if (!crawl_.options.assets)
    faults.doubt(kBrokenAsset, "the crawl was made with --no-assets", true);
  if (!not_found_.doubt().empty()) faults.doubt(kSoft404, not_found_.doubt(), true);
  add_reference_faults(crawl_, pages, faults);
  add_canonical_faults(crawl_, copies_, pages, faults);
  add_sitemap_faults(crawl_, sitemaps_, faults);
  add_duplicate_contents(findings_, std::move(pages), faults);
  Inspection inspection{.exists = true,
                        .not_found_pages = {make_lists<char>(not_found_pages)},
                        .folder = crawl_.listing.folder};
  faults.finish(inspection);
  return inspection;
}

}  // namespace sitepath
