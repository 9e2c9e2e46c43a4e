#include "crawler/explore/exploration.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/error.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kMostSitemaps = 10'000;

std::string why_start_failed(const Finding& start, std::string_view content_type) {
  if (!start.problem.kind.empty())
    return start.problem.detail + (start.problem.kind == Problem::kRobots
                                       ? "; the site's owner can pass --ignore-robots"
                                       : "");
  if (start.status / 100 != 2) return fmt::format("it answered with status {}", start.status);
  return fmt::format("it is {}, not an HTML page",
                     content_type.empty() ? "of no known type" : content_type);
}

}  // namespace

Exploration::Exploration(ScopeOptions options, Listing listing)
    : options_(std::move(options)), listing_(std::move(listing)), scope_(options_, listing_) {
  for (const std::string& url : options_.start) {
    const UrlId id = findings_.intern(scope_.canonical(url));
    findings_.starts.push_back(id);
    Finding& start = findings_.by_url[id];
    if (std::exchange(start.is_admitted, true)) continue;
    start.is_start = true;
    ++pages_;
    issue(Task::Kind::kPage, findings_.urls[id], true);
  }
}

std::vector<Task> Exploration::take() {
  while (outstanding_ == 0 && stage_ != Stage::kDone) advance();
  return std::exchange(ready_, {});
}

void Exploration::advance() {
  if (stage_ == Stage::kStarts) {
    fix_scope();
    stage_ = Stage::kLinks;
  } else if (has_room() && !level_.empty()) {
    for (; has_room() && !level_.empty(); level_.pop_front()) admit(level_.front());
  } else if (has_room() && !next_level_.empty()) {
    std::ranges::sort(next_level_, {}, [&](const Candidate& each) {
      return std::tuple<std::string_view, bool>(findings_.urls[each.url], each.found_on_query_page);
    });
    level_.assign(next_level_.begin(), next_level_.end());
    next_level_.clear();
  } else if (!has_room() && options_.check_external && !(level_.empty() && next_level_.empty())) {
    next_level_.insert(next_level_.end(), level_.begin(), level_.end());
    level_.clear();
    for (const Candidate& candidate : std::exchange(next_level_, {})) {
      if (!scope_.contains(findings_.urls[candidate.url])) admit(candidate);
    }
  } else if (stage_ == Stage::kLinks && has_room() && !options_.max_depth) {
    stage_ = Stage::kListed;
    begin_listed();
  } else {
    explain_unvisited();
    stage_ = Stage::kDone;
  }
}

void Exploration::fix_scope() {
  for (const UrlId start : findings_.starts) {
    const UrlId root = findings_.destination(start);
    if (!root.exists())
      throw CrawlRejected("cannot crawl {}: its redirects go round in a loop",
                          findings_.urls[start]);
    const Finding& finding = findings_.by_url[root];
    if (finding.document == 0)
      throw CrawlRejected("cannot crawl {}: {}", findings_.urls[root],
                          why_start_failed(finding, findings_.content_types[finding.content_type]));
    scope_.add_root(findings_.urls[root]);
  }
}

void Exploration::begin_listed() {
  for (const std::string& url : listing_.pages) offer_listed(url);
  if (!options_.sitemaps) return;
  std::set<std::string> origins;
  for (const UrlId start : findings_.starts)
    origins.emplace(origin_of(findings_.urls[findings_.destination(start)]));
  for (const std::string& origin : origins) {
    issue(Task::Kind::kRobots, origin + "/robots.txt", allows_private(origin));
    offer_sitemap(origin + "/sitemap.xml");
  }
}

void Exploration::explain_unvisited() {
  for (const UrlId url : Ids<UrlId>(findings_.urls.size())) {
    Finding& finding = findings_.by_url[url];
    if (finding.is_admitted || !finding.problem.kind.empty() ||
        !scope_.contains(findings_.urls[url]))
      continue;
    finding.problem = {Problem::kNotFollowed,
                       has_room()
                           ? "only pages that ask robots not to follow their links lead to it"
                           : "the crawl stopped at --max-pages"};
  }
}

void Exploration::offer(const Candidate& candidate) {
  if (findings_.by_url[candidate.url].is_admitted) return;
  if (goes_by_levels()) {
    next_level_.push_back(candidate);
  } else {
    admit(candidate);
  }
}

void Exploration::offer_listed(const std::string& url) {
  if (!scope_.contains(url)) return;
  const UrlId id = findings_.intern(scope_.canonical(url));
  findings_.by_url[id].is_listed = true;
  offer({id, 0, false});
}

void Exploration::offer_sitemap(std::string_view url) {
  const std::optional<Url> parsed = parse_url(url);
  if (!parsed || sitemaps_.size() == kMostSitemaps || !sitemaps_.insert(parsed->page()).second)
    return;
  if (scope_.is_on_site_host(parsed->page())) {
    issue(Task::Kind::kSitemap, parsed->page(), allows_private(url));
  } else {
    findings_.other_problems.push_back({Problem::kSitemap, parsed->page(),
                                        "it is on another host; name that with --host to read it"});
  }
}

void Exploration::admit(const Candidate& candidate, uint32_t hops) {
  Finding& finding = findings_.by_url[candidate.url];
  const std::string& url = findings_.urls[candidate.url];
  if (finding.is_admitted) return;
  const bool is_internal = finding.is_start || scope_.contains(url);
  if (is_internal && options_.max_depth && candidate.clicks > *options_.max_depth) {
    finding.problem = {Problem::kNotFollowed, "it lies beyond --max-depth"};
    return;
  }
  finding.is_admitted = true;
  if (!is_internal && !options_.check_external) return;
  finding.clicks = candidate.clicks;
  finding.hops = hops;
  finding.problem = scope_.trap_in(url, candidate.found_on_query_page);
  if (hops > options_.redirects)
    finding.problem = {Problem::kLimit, fmt::format("more than {} lead to it (limits.redirects)",
                                                    counted(options_.redirects, "redirect"))};
  if (candidate.clicks > options_.clicks)
    finding.problem = {Problem::kTrap, fmt::format("it is more than {} deep (limits.clicks)",
                                                   counted(options_.clicks, "click"))};
  if (!finding.problem.kind.empty()) return;
  if (is_internal) ++pages_;
  issue(is_internal ? Task::Kind::kPage : Task::Kind::kExternal, url, allows_private(url));
}

bool Exploration::allows_private(std::string_view url) const {
  return options_.allow_private || !has_public_start_ ||
         private_start_hosts_.contains(authority_of(url));
}

void Exploration::issue(Task::Kind kind, const std::string& url, bool allow_private) {
  ready_.push_back({kind, url, allow_private});
  ++outstanding_;
}

void Exploration::record(const Visit& visit, uint32_t document, const Outline* outline) {
  --outstanding_;
  if (visit.task.kind == Task::Kind::kRobots || visit.task.kind == Task::Kind::kSitemap)
    return record_sitemap(visit);
  const UrlId id = findings_.intern(visit.task.url);
  Finding& finding = findings_.by_url[id];
  if (finding.is_start && finding.hops == 0 && visit.status != 0) {
    if (visit.from_private_address) private_start_hosts_.emplace(authority_of(visit.task.url));
    has_public_start_ = has_public_start_ || !visit.from_private_address;
  }
  finding.status = static_cast<uint16_t>(visit.status);
  finding.content_type = findings_.content_types.intern(visit.content_type);
  finding.problem = visit.problem;
  finding.redirect = UrlId::none();

  const std::string& target =
      outline != nullptr && scope_.canonical(outline->refresh) != visit.task.url ? outline->refresh
                                                                                 : visit.location;
  const bool is_no_page =
      !target.empty() || (visit.status == 0 && visit.problem.kind == Problem::kRobots);
  if (is_no_page && visit.task.kind == Task::Kind::kPage) --pages_;
  if (!target.empty()) return record_redirect(id, visit, target);
  if (outline == nullptr) return;
  finding.document = document;
  finding.content_hash = visit.content_hash;
  finding.title = outline->title;
  finding.canonical = outline->canonical;
  finding.has_scripts = outline->has_scripts;
  record_links(id, *outline);
}

void Exploration::record_sitemap(const Visit& visit) {
  if (visit.problem.kind == Problem::kSitemap || visit.problem.kind == Problem::kLimit)
    findings_.other_problems.push_back({Problem::kSitemap, visit.task.url, visit.problem.detail});
  if (!visit.location.empty()) offer_sitemap(visit.location);
  for (const std::string& url : visit.listed_sitemaps) offer_sitemap(url);
  for (const std::string& url : visit.listed_pages) offer_listed(url);
}

void Exploration::record_redirect(UrlId from, const Visit& visit, const std::string& target) {
  const UrlId to = findings_.intern(scope_.canonical(target));
  Finding& source = findings_.by_url[from];
  Finding& next = findings_.by_url[to];
  source.redirect = to;
  next.is_start = next.is_start || source.is_start;
  // A loop may have set a cookie on its way round, so where it began is asked once more.
  if (!findings_.destination(to).exists() && !std::exchange(next.was_retried, true)) {
    next.is_admitted = false;
    next.redirect = UrlId::none();
    return admit({to, next.clicks, false}, next.hops);
  }
  const Candidate candidate{to, source.clicks, visit.task.url.find('?') != std::string::npos};
  // The target of a page's redirect takes the page's place, so it need not wait for room.
  if (visit.task.kind == Task::Kind::kExternal && scope_.contains(findings_.urls[to]))
    return offer(candidate);
  admit(candidate, source.hops + 1);
}

void Exploration::record_links(UrlId from, const Outline& outline) {
  const Candidate pattern{from, findings_.by_url[from].clicks + 1,
                          findings_.urls[from].find('?') != std::string::npos};
  std::vector<UrlId> targets;
  targets.reserve(outline.targets.size());
  for (const std::string& target : outline.targets) {
    const UrlId url = targets.emplace_back(findings_.intern(scope_.canonical(target)));
    if (!outline.nofollow) offer({url, pattern.clicks, pattern.found_on_query_page});
  }
  for (const Outline::Link& link : outline.links) {
    if (targets.at(link.target) != from)
      findings_.links.push_back(
          {from, targets[link.target], findings_.texts.intern(link.text), link.kind});
  }
  for (const std::string& href : outline.invalid_links)
    findings_.other_problems.push_back({Problem::kInvalidLink, findings_.urls[from], href});
}

bool Exploration::seems_to_need_scripts() const {
  std::vector<UrlId> scripted;
  for (const UrlId start : findings_.starts) {
    if (findings_.by_url[findings_.destination(start)].has_scripts)
      scripted.push_back(findings_.destination(start));
  }
  return !scripted.empty() && std::ranges::none_of(findings_.links, [&](const LinkDraft& link) {
    return contains(scripted, link.source) && scope_.contains(findings_.urls[link.target]);
  });
}

}  // namespace sitepath
