#include "crawler/record/found_links.h"

#include "graph/url.h"

namespace sitepath {

std::span<const UrlId> OutlineTargets::add_page(UrlId page, const Outline& outline,
                                                const Scope& scope, KnownUrls& known) {
  require_addressable(targets_.size() + outline.targets.size());
  starts_[page] = static_cast<uint32_t>(targets_.size());
  for (const std::string& url : outline.targets) {
    // Most links lead to an address that has been met before, and whose name was worked out then.
    UrlId target = known.find(url);
    bool is_renamed = false;
    if (!target.exists() || !own_names_.contains(target)) {
      target = known.intern(scope.canonical(url));
      is_renamed = known.urls[target] != url;
      // The name of a route is settled only once the starts have answered.
      if (!is_renamed && route_of(url).empty()) own_names_.insert(target);
    }
    targets_.push_back(target);
    is_renamed_.push_back(is_renamed);
  }
  return std::span(targets_).last(outline.targets.size());
}

void FoundLinks::add_page(UrlId page, const Outline& outline, std::span<const UrlId> targets) {
  const size_t first = all.size();
  for (const Outline::Link& link : outline.links) {
    if (link.target >= targets.size()) throw InputError("a stored record is damaged");
    if (targets[link.target] != page)
      all.push_back({page, targets[link.target], texts.intern(link.text), link.kind});
  }
  require_addressable(all.size());
  stretches[page] = {static_cast<uint32_t>(first), static_cast<uint32_t>(all.size() - first)};
  if (!outline.invalid_links.empty()) invalid[page] = outline.invalid_links;
}

std::span<const UrlId> FoundLinks::related_to(UrlId page) const {
  const auto found = related.find(page);
  return found == related.end() ? std::span<const UrlId>() : found->second;
}

}  // namespace sitepath
