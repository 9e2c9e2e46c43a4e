#include "crawler/explore/twin_origins.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/sorted.h"
#include "base/wording.h"
#include "crawler/address_shape.h"
#include "graph/url.h"

namespace sitepath {

void TwinOrigins::begin() {
  for (const UrlId start : known_.starts)
    own_origins_.emplace_back(origin_of(known_.urls[known_.destination(start)]));
  // An origin that a start URL was redirected from is known to forward, whatever its name.
  for (const UrlId url : known_.ids()) {
    const std::string_view origin = origin_of(known_.urls[url]);
    if (known_.by_url[url].is_start && !contains(own_origins_, origin))
      origins_[std::string(origin)].forwards = true;
  }
}

bool TwinOrigins::is_twin(std::string_view url) const {
  const std::string_view origin = origin_of(url);
  if (scope_.is_within_bounds(url)) return false;
  for (const std::string& own : own_origins_) {
    if ((origins_.contains(origin) || are_twin_origins(origin, own)) &&
        scope_.contains(own + std::string(path_and_query_of(url))))
      return true;
  }
  return false;
}

bool TwinOrigins::should_ask(UrlId url) {
  Origin& origin = origins_[std::string(origin_of(known_.urls[url]))];
  if (!origin.first.exists()) origin.first = url;
  if (origin.forwards || origin.first == url) return true;
  origin.waiting.push_back(url);
  return false;
}

bool TwinOrigins::leads_in(UrlId url) const {
  const UrlId end = known_.destination(url);
  return end.exists() && scope_.contains(known_.urls[end]);
}

std::vector<UrlId> TwinOrigins::take_released() {
  std::vector<UrlId> released;
  for (auto& [name, origin] : origins_) {
    if (origin.forwards || !origin.first.exists()) continue;
    if (leads_in(origin.first) || (origin.second.exists() && leads_in(origin.second))) {
      origin.forwards = true;
      released.insert(released.end(), origin.waiting.begin(), origin.waiting.end());
    } else if (!origin.second.exists() && !origin.waiting.empty()) {
      const std::string_view root = known_.urls[known_.destination(known_.starts[0])];
      origin.second = known_.intern(name + std::string(path_and_query_of(root)));
      if (origin.second == origin.first || !is_twin(known_.urls[origin.second]))
        origin.second = origin.waiting[0];
      released.push_back(origin.second);
    }
  }
  return released;
}

size_t TwinOrigins::settle_listed(std::vector<CoverageGap>& gaps) {
  sort_unique(listed_);
  size_t forwarded = 0;
  for (const UrlId url : listed_) {
    if (!leads_in(url)) continue;
    known_.by_url[url].is_in_sitemap = true;
    ++forwarded;
  }
  if (forwarded < listed_.size())
    gaps.push_back({CoverageGap::kForeignSitemap,
                    fmt::format("the sitemap lists {} under another name of this host, which "
                                "did not lead back into the site",
                                counted(listed_.size() - forwarded, "address", "addresses"))});
  return forwarded;
}

void TwinOrigins::add_gaps(std::vector<CoverageGap>& gaps) const {
  for (const auto& [name, origin] : origins_) {
    const size_t unasked = std::ranges::count_if(
        origin.waiting, [&](UrlId url) { return !known_.by_url[url].is_admitted; });
    if (origin.forwards || unasked == 0) continue;
    gaps.push_back(
        {CoverageGap::kScope,
         fmt::format("{} does not seem to forward to the site, so the crawl left out {} there; "
                     "--host {} takes them in",
                     name, counted(unasked, "address", "addresses"), authority_of(name))});
  }
}

void TwinOrigins::forget_dead_ends() {
  std::vector<UrlId> dead_ends;
  for (const UrlId url : known_.ids()) {
    const KnownUrl& entry = known_.by_url[url];
    if (entry.is_admitted && !entry.is_start && is_twin(known_.urls[url]) && !leads_in(url))
      dead_ends.push_back(url);
  }
  for (const UrlId url : dead_ends) known_.by_url[url].is_admitted = false;
}

}  // namespace sitepath
