#include "crawler/fetch/proxy.h"

#include <cstdlib>

#include "base/ascii.h"
#include "graph/ip_address.h"
#include "graph/url.h"

namespace sitepath {
namespace {

std::string first_set(std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') return value;
  }
  return "";
}

// An entry of no_proxy is "*", a range of addresses, a domain with all that is under it, or a host
// with its port.
bool is_excepted(std::string_view url, std::string_view entry) {
  const std::string_view host = host_of(url);
  if (entry == "*" || entry == authority_of(url)) return true;
  if (is_address(host)) return is_in_range(host, entry);
  return ("." + std::string(trim(host, "."))).ends_with("." + std::string(trim(entry, "*.")));
}

}  // namespace

Proxies Proxies::from_environment(const std::optional<std::string>& chosen) {
  if (chosen) return {*chosen, *chosen, ""};
  // HTTP_PROXY is left out, as in libcurl: under CGI a request's header can set it.
  return {first_set({"http_proxy", "all_proxy", "ALL_PROXY"}),
          first_set({"https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"}),
          to_lower(first_set({"no_proxy", "NO_PROXY"}))};
}

std::string Proxies::for_url(std::string_view url) const {
  for (const std::string_view entry : tokens(exceptions, ", \t")) {
    if (is_excepted(url, entry)) return "";
  }
  return url.starts_with("https:") ? https : http;
}

}  // namespace sitepath
