// Which proxy serves a URL. libcurl would read the same variables itself, but the address guard
// must know whether a connection goes to the proxy or to the site.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sitepath {

struct Proxies {
  std::string http;
  std::string https;
  std::string exceptions;  // As in no_proxy: hosts, domains and ranges of addresses, or "*".

  // From http_proxy, https_proxy, all_proxy and no_proxy, unless one is `chosen` for everything.
  static Proxies from_environment(const std::optional<std::string>& chosen);

  // Empty for a direct connection.
  std::string for_url(std::string_view url) const;
};

}  // namespace sitepath
