#include "crawler/explore/sitemap_search.h"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "base/wording.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kMostSitemaps = 10'000;
constexpr size_t kMostSitemapGaps = 5;

}  // namespace

SitemapSearch::Step SitemapSearch::begin(const std::vector<std::string>& roots) {
  Step step;
  const std::optional<Url> base = parse_url(roots.at(0));
  for (const std::string& written : options_.named_sitemaps) {
    const std::optional<Url> url = parse_url(written, base ? &*base : nullptr);
    if (url) seek(url->page(), true, true, step);
    if (!url) sought_[written].fault = "it is not a valid http or https URL";
  }
  if (!options_.sitemaps) return step;
  std::set<std::string> origins;
  for (const std::string& root : roots) {
    const std::string origin(origin_of(root));
    if (origins.insert(origin).second)
      step.tasks.push_back({Task::Kind::kRobots, origin + "/robots.txt"});
    seek(origin + "/sitemap.xml", false, false, step);
    seek(std::string(directory_of(root)) + "sitemap.xml", false, false, step);
  }
  // A redirect may have led from the directory that was given into a deeper one.
  for (const std::string& start : options_.start) {
    if (origins.contains(std::string(origin_of(start))))
      seek(std::string(directory_of(without_fragment(start))) + "sitemap.xml", false, false, step);
  }
  for (const std::string& directory : options_.directories)
    seek(directory + "sitemap.xml", false, false, step);
  return step;
}

void SitemapSearch::seek(const std::string& url, bool is_named, bool may_be_anywhere, Step& step) {
  const auto [entry, is_new] = sought_.try_emplace(url);
  Sought& sought = entry->second;
  // What a guess has redirected to is named as soon as the guess is.
  if (is_named && !std::exchange(sought.is_named, true) && !sought.redirect.empty())
    seek(sought.redirect, true, false, step);
  if (!is_new) return;
  if (sought_.size() > kMostSitemaps) {
    sought.fault = fmt::format("no more than {} are read", counted(kMostSitemaps, "sitemap"));
  } else if (may_be_anywhere || scope_.is_on_site_host(url)) {
    step.tasks.push_back({Task::Kind::kSitemap, url});
  } else {
    sought.is_foreign = true;
    sought.absence = "it is on another host; name it with --sitemap to read it";
  }
}

SitemapSearch::Step SitemapSearch::record(const Visit& visit) {
  Step step;
  for (const std::string& url : visit.listed_sitemaps) seek(url, true, false, step);
  if (visit.task.kind == Task::Kind::kRobots) return step;
  Sought& sought = sought_[visit.task.url];
  const std::string trouble = visit.problem.kind.empty()
                                  ? fmt::format("it answered with status {}", visit.status)
                                  : visit.problem.detail;
  if (!visit.location.empty()) {
    sought.redirect = visit.location;
    seek(visit.location, sought.is_named, false, step);
  } else if (visit.failed || visit.problem.kind == FetchProblem::kSitemap ||
             visit.problem.kind == FetchProblem::kLimit) {
    sought.fault = trouble;
  } else if (visit.status / 100 != 2 || visit.is_page_for_sitemap) {
    sought.absence = visit.is_page_for_sitemap ? "it is an HTML page, and no sitemap" : trouble;
  }
  for (const std::string& url : visit.listed_pages) {
    if (scope_.contains(url)) {
      step.pages.push_back(url);
      continue;
    }
    step.foreign_pages.push_back(url);
    if (origin_of(url) != origin_of(visit.task.url) &&
        (first_foreign_page_.empty() || url < first_foreign_page_))
      first_foreign_page_ = url;
  }
  listed_ += step.pages.size();
  return step;
}

// Empty if it was read, or if it was only a guess and is not there.
std::string SitemapSearch::trouble_with(const Sought& sought) const {
  if (!sought.fault.empty() || !sought.is_named) return sought.fault;
  const Sought* end = &sought;
  for (uint64_t hops = 0; !end->redirect.empty(); ++hops) {
    if (hops > sought_.size()) return "its redirects go round in a loop";
    end = &sought_.at(end->redirect);
  }
  return sought.absence;
}

void SitemapSearch::add_problems(std::vector<CrawlNotes::ProblemRow>& problems,
                                 std::vector<CoverageGap>& gaps) const {
  size_t unread = 0;
  bool has_failure = false;
  for (const auto& [url, sought] : sought_) {
    const std::string trouble = trouble_with(sought);
    if (trouble.empty()) continue;
    problems.push_back({FetchProblem::kSitemap, url, trouble});
    has_failure = has_failure || !sought.is_foreign;
    if (++unread <= kMostSitemapGaps)
      gaps.push_back(
          {sought.is_foreign ? CoverageGap::kForeignSitemap : CoverageGap::kSitemap,
           fmt::format(
               "the sitemap {} could not be read, so pages that only it lists are missing: {}", url,
               trouble)});
  }
  if (unread > kMostSitemapGaps)
    gaps.push_back({has_failure ? CoverageGap::kSitemap : CoverageGap::kForeignSitemap,
                    fmt::format("{} more could not be read; 'sitepath report skipped' lists them",
                                counted(unread - kMostSitemapGaps, "sitemap"))});
  // A folder lists its own files, and is often read at another address than it will have.
  if (listed_ == 0 && !first_foreign_page_.empty() && !options_.is_folder) {
    gaps.push_back({CoverageGap::kForeignSitemap,
                    fmt::format("the sitemap lists no page of this site, but ones such as {}",
                                first_foreign_page_)});
  }
}

}  // namespace sitepath
