#include "cli/explorer/server.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <thread>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/built_in.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "cli/explorer/api.h"
#include "cli/explorer/http_server.h"

namespace sitepath {
namespace {

HttpResponse response_of(int status, std::string body, const std::string& type) {
  return {
      status,
      std::move(body),
      {{"Content-Type", type + "; charset=utf-8"},
       {"Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; base-uri 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Referrer-Policy", "no-referrer"},
       {"Cache-Control", "no-store"}}};
}

HttpResponse error_response(int status, std::string_view message) {
  return response_of(status, Json::object({{"error", message}}).text(), "application/json");
}

std::string_view header_of(const HttpRequest& request, const std::string& name) {
  const auto found = request.headers.find(name);
  return found == request.headers.end() ? std::string_view() : found->second;
}

std::string bracketed(const std::string& host) {
  return host.find(':') == std::string::npos || host.starts_with('[') ? host : "[" + host + "]";
}

// Another site can point its own name at this machine, and then read the answers. It cannot
// forge the Host header.
bool is_own_host(std::string_view header, const ServerOptions& options) {
  const size_t colon = header.rfind(':');
  if (colon != std::string_view::npos && parse_integer(header.substr(colon + 1)))
    header = header.substr(0, colon);
  std::vector<std::string> names = options.allowed_hosts;
  names.insert(names.end(), {"localhost", "127.0.0.1", "::1", options.host});
  return std::ranges::any_of(names, [&](const std::string& name) {
    return to_lower(bracketed(name)) == to_lower(header);
  });
}

HttpResponse asset_response(const std::string& path) {
  static const std::map<std::string, std::string> types{{".html", "text/html"},
                                                        {".css", "text/css"},
                                                        {".js", "text/javascript"},
                                                        {".svg", "image/svg+xml"}};
  const std::string file = "cli/explorer/assets" + (path == "/" ? "/index.html" : path);
  const std::string_view content = embedded_file(file);
  if (content.empty()) return error_response(404, "there is nothing at this address");
  return response_of(200, std::string(content), types.at(std::filesystem::path(file).extension()));
}

HttpResponse api_response(ApiRoute route, const HttpRequest& request, const ServerOptions& options,
                          const std::function<Site()>& open_site) {
  std::string stamp;
  HttpResponse response{};
  try {
    const ApiRequest asked{open_site(),
                           {request.parameters.begin(), request.parameters.end()},
                           options.bounds,
                           options.job};
    stamp = site_stamp(asked.site);
    const Bounds bounds{options.bounds.seconds, options.bounds.bytes};
    response =
        response_of(200, within(bounds, [&] { return route(asked); }).text(), "application/json");
  } catch (const InputError& error) {
    response = error_response(400, error.what());
  } catch (const Unfinished& error) {
    response = error_response(503, error.what());
  } catch (const std::exception& error) {
    response = error_response(500, error.what());
  }
  if (!stamp.empty()) response.headers.emplace_back("Sitepath-Site", stamp);
  return response;
}

HttpResponse respond(const HttpRequest& request, const ServerOptions& options,
                     const std::function<Site()>& open_site) {
  if (!is_own_host(header_of(request, "host"), options))
    return error_response(403, "this host name is not the explorer's; --allow-host adds one");
  if (request.method != "GET" && request.method != "HEAD")
    return error_response(405, "the explorer only reads; use GET");
  const ApiRoute route = api_route(request.path);
  if (route == nullptr) return asset_response(request.path);
  if (header_of(request, "sec-fetch-site") == "cross-site")
    return error_response(403, "other sites' pages may not use the API");
  return api_response(route, request, options, open_site);
}

}  // namespace

void serve_explorer(const ServerOptions& options, const std::function<Site()>& open_site,
                    const std::function<void(const std::string& url)>& on_listening) {
  const InterruptScope interruptible;
  const std::unique_ptr<HttpServer> server = HttpServer::start(
      options.host, options.port,
      [&](const HttpRequest& request) { return respond(request, options, open_site); });
  if (!server)
    throw Unfinished(
        "cannot listen on {}:{}; the port is in use, or the address is not this machine's (--port, "
        "--host)",
        bracketed(options.host), options.port);
  on_listening(fmt::format("http://{}:{}/", bracketed(options.host), server->port()));
  while (!interrupted()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
}

}  // namespace sitepath
