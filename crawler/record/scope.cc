#include "crawler/record/scope.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/wording.h"
#include "crawler/address_shape.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {

Scope::Scope(const ScopeOptions& options, const Inventory& inventory)
    : options_(options),
      inventory_(inventory),
      directories_(options.directories),
      include_(options.include.begin(), options.include.end()),
      exclude_(options.exclude.begin(), options.exclude.end()),
      follow_(options.follow.begin(), options.follow.end()) {
  for (const std::string& host : options.hosts)
    hosts_.push_back(
        Pattern::glob(to_lower(origin_of(host).empty() ? host : authority_of(host)), false));
  for (const std::string& name : options.drop_parameters)
    dropped_.push_back(Pattern::glob(name, false));
}

bool Scope::any_matches(const std::vector<UrlGlob>& globs, std::string_view url) {
  return std::ranges::any_of(globs, [&](const UrlGlob& glob) { return glob.matches(url); });
}

void Scope::add_root(std::string_view url) {
  directories_.emplace_back(directory_of(without_fragment(url)));
}

bool Scope::is_on_extra_host(std::string_view url) const {
  return std::ranges::any_of(hosts_, [&](const Pattern& host) {
    return host.matches(authority_of(url)) || host.matches(host_of(url));
  });
}

bool Scope::is_within_bounds(std::string_view url) const {
  return std::ranges::any_of(
             directories_,
             [&](const std::string& directory) { return url.starts_with(directory); }) ||
         is_on_extra_host(url);
}

bool Scope::excludes(std::string_view url) const {
  return any_matches(exclude_, url) ||
         (options_.is_rendered && any_matches(exclude_, without_fragment(url)));
}

bool Scope::contains(std::string_view url) const {
  return is_within_bounds(url) && !excludes(url) &&
         (include_.empty() || any_matches(include_, url));
}

bool Scope::is_on_site_host(std::string_view url) const {
  return std::ranges::any_of(directories_,
                             [&](const std::string& directory) {
                               return authority_of(directory) == authority_of(url);
                             }) ||
         is_on_extra_host(url);
}

std::string Scope::canonical(std::string url) const {
  // A route names no file, and has parameters of its own.
  const std::string route(route_of(url));
  url.resize(url.size() - route.size());
  if (inventory_.name_of) url = inventory_.name_of(std::move(url));
  if (route.empty()) return without_dropped_parameters(std::move(url));
  // Another site's routes are never rendered. Until the starts have answered, no host is known to
  // be another's.
  const bool keeps_route = options_.is_rendered && (directories_.empty() || is_on_site_host(url));
  return without_dropped_parameters(std::move(url)) +
         (keeps_route ? without_dropped_parameters(route) : "");
}

std::string Scope::without_dropped_parameters(std::string url) const {
  if (dropped_.empty()) return url;
  const std::string whole = url;
  for (const Parameter& parameter : parameters_of(whole)) {
    const std::string name = percent_decode(parameter.name);
    if (std::ranges::any_of(dropped_,
                            [&](const Pattern& pattern) { return pattern.matches(name); }))
      url = without_parameter(url, parameter.name);
  }
  return url;
}

FetchProblem Scope::limit_passed_by(std::string_view url) const {
  if (url.size() > options_.url_length)
    return {FetchProblem::kLimit, fmt::format("the URL is longer than {} (limits.url_length)",
                                              counted(options_.url_length, "byte"))};
  std::vector<std::string_view> segments = split(path_of(url).substr(1), '/');
  std::ranges::sort(segments);
  for (size_t i = options_.repeated_segments; i < segments.size(); ++i) {
    if (segments[i] != segments[i - options_.repeated_segments]) continue;
    return {FetchProblem::kTrap,
            fmt::format("the path repeats '{}' more than {} (limits.repeated_segments)",
                        segments[i], counted(options_.repeated_segments, "time"))};
  }
  return {};
}

}  // namespace sitepath
