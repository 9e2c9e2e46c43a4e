#include "crawler/fetch/proxy.h"

#include <cstdlib>

#include "base/ascii.h"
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

}  // namespace

Proxies Proxies::from_environment(const std::optional<std::string>& chosen) {
  if (chosen) return {*chosen, *chosen, ""};
  // HTTP_PROXY is left out, as in libcurl: under CGI a request's header can set it.
  return {first_set({"http_proxy", "all_proxy", "ALL_PROXY"}),
          first_set({"https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"}),
          to_lower(first_set({"no_proxy", "NO_PROXY"}))};
}

std::string Proxies::for_url(std::string_view url) const {
  const std::string host = "." + std::string(trim(host_of(url), "[]"));
  for (const std::string_view exception : tokens(exceptions, ", ")) {
    if (exception == "*" || host.ends_with("." + std::string(trim(exception, ".[]")))) return "";
  }
  return url.starts_with("https:") ? https : http;
}

}  // namespace sitepath
