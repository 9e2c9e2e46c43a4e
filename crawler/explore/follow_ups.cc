#include "crawler/explore/follow_ups.h"

#include <utility>

namespace sitepath {

void FollowUps::note_page(UrlId page, const Outline& outline) {
  if (options_.assets) assets_.add_page(page, outline.assets);
}

void FollowUps::note_sitemap(const Visit& visit) {
  ReadSitemap& sitemap = sitemaps_.emplace_back(ReadSitemap{visit.task.url});
  for (size_t i = 0; i < visit.listed_pages.size(); ++i) {
    const std::string url = scope_.canonical(scope_.inventory().as_read(visit.listed_pages[i]));
    // A visit of format 1 has no lines.
    sitemap.entries.push_back(
        {i < visit.listed_lines.size() ? visit.listed_lines[i] : 0, known_.intern(url)});
  }
}

void FollowUps::begin() {
  next_unknown_ = not_found_.begin();
  for (const UrlId page : known_.ids()) {
    if (!known_.is_page(page)) continue;
    // A folder has no server to spare, and a preview of a site often says nofollow on every page.
    if (options_.is_folder && known_.by_url[page].answer.is_nofollow) {
      for (const LinkDraft& link : links_.of(page))
        want_status_unless_known(known_.urls[link.target]);
    }
    if (!options_.assets) continue;
    assets_.want_those_of(page);
    want_status_unless_known(known_.canonical_of(page, scope_));
  }
  // The sitemap of a folder that is read at another address than its own has led to no request.
  if (scope_.inventory().declared_base.empty()) return;
  for (const ReadSitemap& sitemap : sitemaps_) {
    for (const SitemapEntry& entry : sitemap.entries) {
      if (scope_.contains(known_.urls[entry.url])) want_status_unless_known(known_.urls[entry.url]);
    }
  }
}

void FollowUps::want_status_unless_known(std::string_view url) {
  // Under these limits, a request for one more page is itself a fault.
  if (url.empty() || options_.max_pages || options_.max_depth ||
      !(options_.check_external || scope_.contains(url)))
    return;
  const UrlId id = known_.find(url);
  if (!id.exists() ||
      (!known_.by_url[id].is_admitted && states_[id].best == LeadState::Best::kNone))
    assets_.want_status(url);
}

std::vector<Task> FollowUps::next_round() {
  if (!std::exchange(has_begun_, true)) begin();
  std::vector<Task> tasks = assets_.next_round();
  if (next_unknown_) tasks.push_back(*std::exchange(next_unknown_, std::nullopt));
  return tasks;
}

bool FollowUps::owns(const Task& task) {
  return task.kind == Task::Kind::kAsset || task.kind == Task::Kind::kStyleSheet ||
         task.kind == Task::Kind::kUnknownPage;
}

void FollowUps::record(const Visit& visit, const Outline* outline) {
  if (visit.task.kind != Task::Kind::kUnknownPage) return assets_.record(visit);
  next_unknown_ = not_found_.record(visit, outline);
}

}  // namespace sitepath
