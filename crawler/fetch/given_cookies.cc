#include "crawler/fetch/given_cookies.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/sorted.h"
#include "graph/url.h"

namespace sitepath {
namespace {

std::string_view cookie_name(std::string_view pair) { return trim(pair.substr(0, pair.find('='))); }

}  // namespace

GivenCookies::GivenCookies(Credentials& credentials) {
  constexpr std::string_view kHeader = "cookie:";
  add(credentials.cookies);
  std::erase_if(credentials.headers, [&](std::string_view line) {
    if (!starts_with_ignoring_case(line, kHeader)) return false;
    add(line.substr(kHeader.size()));
    return true;
  });
}

void GivenCookies::add(std::string_view pairs) {
  for (const std::string_view pair : tokens(pairs, ";")) {
    if (!trim(pair).empty())
      cookies_.push_back({std::string(cookie_name(pair)), std::string(trim(pair))});
  }
}

bool GivenCookies::Reach::covers(std::string_view url) const {
  const std::string_view asked = path_of(url);
  return (host_of(url) == host || (has_subdomains && host_of(url).ends_with("." + host))) &&
         asked.starts_with(path) &&
         (asked.size() == path.size() || path.ends_with('/') || asked[path.size()] == '/');
}

std::string GivenCookies::for_url(std::string_view url) const {
  std::vector<std::string> pairs;
  for (const Cookie& cookie : cookies_) {
    if (std::ranges::none_of(cookie.replaced,
                             [&](const Reach& reach) { return reach.covers(url); }))
      pairs.push_back(cookie.pair);
  }
  return join(pairs, "; ");
}

void GivenCookies::note(std::string_view url, std::string_view set_cookie) {
  const std::vector<std::string_view> parts = split(set_cookie, ';');
  Reach reach{std::string(host_of(url)), false, std::string(directory_of(path_of(url)))};
  for (size_t i = 1; i < parts.size(); ++i) {
    const std::string attribute = to_lower(cookie_name(parts[i]));
    const std::string_view value = trim(parts[i].substr(parts[i].find('=') + 1));
    if (attribute == "path" && value.starts_with('/')) reach.path = value;
    if (attribute == "domain" && !value.empty())
      reach = {to_lower(trim(value, ".")), true, reach.path};
  }
  // A host cannot set a cookie for a domain that it is not in.
  if (!Reach{reach.host, reach.has_subdomains, "/"}.covers(url)) return;
  for (Cookie& cookie : cookies_) {
    if (cookie.name == cookie_name(parts[0]) && !contains(cookie.replaced, reach))
      cookie.replaced.push_back(reach);
  }
}

}  // namespace sitepath
