#include "cli/explorer/server.h"

#include <fmt/core.h>
#include <httplib.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <thread>

#include "base/ascii.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/sorted.h"
#include "cli/explorer/explorer_asset.h"

namespace sitepath {
namespace {

// A body of known length from a provider is sent as it is. httplib would otherwise compress it with
// Brotli at its slowest setting.
void send(httplib::Response& response, int status, std::string body, const std::string& type) {
  response.status = status;
  const size_t size = body.size();
  response.set_content_provider(
      size, type + "; charset=utf-8",
      [body = std::move(body)](size_t offset, size_t length, httplib::DataSink& sink) {
        return offset < body.size() &&
               sink.write(body.data() + offset, std::min(length, body.size() - offset));
      });
}

void send_error(httplib::Response& response, int status, std::string_view message) {
  send(response, status, Json::object({{"error", message}}).text(), "application/json");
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

void send_asset(const std::string& path, httplib::Response& response) {
  static const std::map<std::string, std::string> types{{".html", "text/html"},
                                                        {".css", "text/css"},
                                                        {".js", "text/javascript"},
                                                        {".svg", "image/svg+xml"}};
  const std::string file = "cli/explorer/assets" + (path == "/" ? "/index.html" : path);
  const std::string_view content = explorer_asset(file);
  if (content.empty()) return send_error(response, 404, "there is nothing at this address");
  send(response, 200, std::string(content), types.at(std::filesystem::path(file).extension()));
}

void respond(const httplib::Request& request, httplib::Response& response,
             const ServerOptions& options, const std::function<Site()>& open_site) {
  if (!is_own_host(request.get_header_value("Host"), options))
    return send_error(response, 403, "this host name is not the explorer's; --allow-host adds one");
  if (request.method != "GET" && request.method != "HEAD")
    return send_error(response, 405, "the explorer only reads; use GET");
  const ApiRoute route = api_route(request.path);
  if (route == nullptr) return send_asset(request.path, response);
  if (request.get_header_value("Sec-Fetch-Site") == "cross-site")
    return send_error(response, 403, "other sites' pages may not use the API");
  try {
    const ApiRequest asked{
        open_site(), {request.params.begin(), request.params.end()}, options.bounds};
    response.set_header("Sitepath-Site", site_stamp(asked.site));
    send(response, 200, route(asked).text(), "application/json");
  } catch (const InputError& error) {
    send_error(response, 400, error.what());
  } catch (const Unfinished& error) {
    send_error(response, 503, error.what());
  } catch (const std::exception& error) {
    send_error(response, 500, error.what());
  }
}

}  // namespace

void serve_explorer(const ServerOptions& options, const std::function<Site()>& open_site,
                    const std::function<void(const std::string& url)>& on_listening) {
  httplib::Server server;
  // The default, SO_REUSEPORT, would let two explorers share a port without a word.
  server.set_socket_options([](socket_t socket) {
    const int on = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  server.set_tcp_nodelay(true).set_keep_alive_timeout(1);
  server.set_default_headers(
      {{"Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; base-uri 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Referrer-Policy", "no-referrer"},
       {"Cache-Control", "no-store"}});
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    respond(request, response, options, open_site);
    return httplib::Server::HandlerResponse::Handled;
  });
  const int port = options.port == 0 ? server.bind_to_any_port(options.host) : options.port;
  if (port < 0 || (options.port != 0 && !server.bind_to_port(options.host, port)))
    throw Unfinished(
        "cannot listen on {}:{}; the port is in use, or the address is not this machine's (--port, "
        "--host)",
        bracketed(options.host), options.port);

  const InterruptScope interruptible;
  const std::jthread watcher([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      if (interrupted()) server.stop();
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  });
  on_listening(fmt::format("http://{}:{}/", bracketed(options.host), port));
  server.listen_after_bind();
}

}  // namespace sitepath
