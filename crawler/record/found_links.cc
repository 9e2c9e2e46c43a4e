#include "crawler/record/found_links.h"

#include "graph/url.h"

namespace sitepath {

std::span<const UrlId> OutlineTargets::add_page(UrlId page, const Outline& outline,
                                                const Scope& scope, KnownUrls& known) {
  require_addressable(targets_.size() + outline.targets.size());
  starts_[page] = static_cast<uint32_t>(targets_.size());
  const std::vector<std::string_view> urls(outline.targets.begin(), outline.targets.end());
  const std::vector<std::optional<uint32_t>> numbers = known.urls.find_each(urls);
  for (size_t i = 0; i < urls.size(); ++i) {
    // Most links lead to an address that has been met before, and whose name was worked out then.
    const bool is_known = numbers[i] && own_names_.contains(UrlId(*numbers[i]));
    const UrlId target = targets_.emplace_back(
        is_known ? UrlId(*numbers[i]) : known.intern(scope.canonical(outline.targets[i])));
    is_renamed_.push_back(!is_known && known.urls[target] != urls[i]);
    // The name of a route is settled only once the starts have answered.
    if (!is_known && !is_renamed_.back() && route_of(urls[i]).empty()) own_names_.insert(target);
  }
  return std::span(targets_).last(urls.size());
}

void FoundLinks::add_page(UrlId page, const Outline& outline, std::span<const UrlId> targets) {
  const size_t first = all.size();
  std::vector<std::string_view> written;
  written.reserve(outline.links.size());
  for (const Outline::Link& link : outline.links) {
    if (link.target >= targets.size()) throw InputError("a stored record is damaged");
    if (targets[link.target] == page) continue;
    all.push_back({page, targets[link.target], 0, link.kind});
    written.emplace_back(link.text);
  }
  require_addressable(all.size());
  const std::vector<std::optional<uint32_t>> numbers = texts.find_each(written);
  for (size_t i = 0; i < written.size(); ++i)
    all[first + i].text = numbers[i] ? *numbers[i] : texts.intern(written[i]);
  stretches[page] = {static_cast<uint32_t>(first), static_cast<uint32_t>(written.size())};
  if (!outline.invalid_links.empty()) invalid[page] = outline.invalid_links;
}

std::span<const UrlId> FoundLinks::related_to(UrlId page) const {
  const auto found = related.find(page);
  return found == related.end() ? std::span<const UrlId>() : found->second;
}

}  // namespace sitepath
