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

void add_script_errors(const Findings& findings, const std::vector<UrlId>& pages,
                       FaultList& faults) {
  for (const UrlId page : pages) {
    const auto notes = findings.script_notes.find(page);
    if (notes == findings.script_notes.end()) continue;
    for (const auto& [message, script, line] : notes->second.errors) {
      // The line of a fault is one of the page, so that of another file goes into the detail.
      faults.add(
          kScriptError, {findings.urls[page], script.empty() ? line : 0, script},
          script.empty() || line == 0 ? message : fmt::format("{} (line {})", message, line));
    }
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
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    // A folder has no server to spare, and a preview of a site often says nofollow on every page.
    if (crawl_.options.is_folder && findings_.by_url[page].answer.is_nofollow) {
      for (const LinkDraft& link : findings_.links_of(page))
        want_status_unless_known(findings_.urls[link.target]);
    }
    if (!crawl_.options.assets) continue;
    assets_.want_those_of(page);
    want_status_unless_known(copies_.canonical_of(page));
  }
  // The sitemap of a folder that is read at another address than its own has led to no request.
  if (crawl_.listing.declared_base.empty()) return;
  for (const ReadSitemap& sitemap : sitemaps_) {
    for (const SitemapEntry& entry : sitemap.entries) {
      if (crawl_.scope.contains(findings_.urls[entry.url]))
        want_status_unless_known(findings_.urls[entry.url]);
    }
  }
}

void Inspector::want_status_unless_known(std::string_view url) {
  // Under these limits, a request for one more page is itself a fault.
  if (url.empty() || crawl_.options.max_pages || crawl_.options.max_depth ||
      !(crawl_.options.check_external || crawl_.scope.contains(url)))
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

void Inspector::add_doubts(const std::vector<UrlId>& pages, FaultList& faults) const {
  if (!crawl_.options.assets)
    faults.doubt(kBrokenAsset, "the crawl was made with --no-assets", true);
  if (!not_found_.doubt().empty()) faults.doubt(kSoft404, not_found_.doubt(), true);
  if (!not_found_.partial_doubt().empty())
    faults.doubt(kSoft404, not_found_.partial_doubt(), false);
  for (const UrlId page : pages) {
    if (not_found_.resembles(page))
      faults.doubt_address(
          kSoft404, findings_.urls[page],
          {.kind = Verdict::Kind::kUnknown,
           .detail = "it has the title of the page for unknown addresses, but other words"});
  }
  const bool is_archive = crawl_.listing.name_of && !crawl_.options.is_folder;
  if (is_archive)
    faults.doubt(kOrphan, "an archive holds only the pages that its maker found", false);
}

Inspection Inspector::inspect() const {
  std::vector<UrlId> pages;
  std::vector<UrlId> copies;
  std::vector<std::string_view> not_found_pages;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    if (not_found_.is_shown_for(page, page)) {
      not_found_pages.emplace_back(findings_.urls[page]);
    } else {
      (findings_.by_url[page].copy_of.exists() ? copies : pages).push_back(page);
    }
  }
  const auto by_url = [&](UrlId a, UrlId b) { return findings_.urls[a] < findings_.urls[b]; };
  std::ranges::sort(pages, by_url);
  std::ranges::sort(copies, by_url);
  std::ranges::sort(not_found_pages);

  FaultList faults;
  add_doubts(pages, faults);
  add_reference_faults(crawl_, pages, copies, faults);
  add_canonical_faults(crawl_, copies_, pages, faults);
  add_sitemap_faults(crawl_, sitemaps_, faults);
  add_script_errors(findings_, pages, faults);
  add_duplicate_contents(findings_, std::move(pages), faults);
  Inspection inspection{.exists = true,
                        .was_rendered = crawl_.options.is_rendered,
                        .not_found_pages = {make_lists<char>(not_found_pages)},
                        .folder = crawl_.listing.folder};
  if (const auto* rewrites = crawl_.listing.rewrites)
    inspection.folder.rewrites.assign(rewrites->begin(), rewrites->end());
  std::move(faults).finish(inspection);
  return inspection;
}

}  // namespace sitepath
