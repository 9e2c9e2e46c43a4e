#include "cli/explorer/server.h"

#include <fmt/core.h>
#include <httplib.h>
#include <poll.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <thread>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/sorted.h"
#include "cli/explorer/explorer_asset.h"
#include "cli/explorer/request_head.h"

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
        open_site(), {request.params.begin(), request.params.end()}, options.bounds, options.job};
    response.set_header("Sitepath-Site", site_stamp(asked.site));
    const Bounds bounds{options.bounds.seconds, options.bounds.bytes};
    send(response, 200, within(bounds, [&] { return route(asked); }).text(), "application/json");
  } catch (const InputError& error) {
    send_error(response, 400, error.what());
  } catch (const Unfinished& error) {
    send_error(response, 503, error.what());
  } catch (const std::exception& error) {
    send_error(response, 500, error.what());
  }
}

// A connection on which the head of the next request has been read and split. httplib reads its
// share of that, and then whatever follows.
class SplitStream : public httplib::Stream {
 public:
  explicit SplitStream(httplib::Stream& connection) : connection_(connection) {}

  // False if the client has gone, or has sent too much.
  bool read_head() {
    // Enough for the longest query that the parser takes, with every byte escaped.
    constexpr size_t kLongestHead = 400'000;
    std::string text;
    // The connection has a buffer of its own, so a byte at a time is cheap.
    for (char byte = 0; !text.ends_with("\n\r\n") && !text.ends_with("\n\n"); text += byte) {
      if (text.size() == kLongestHead) {
        connection_.write(
            "HTTP/1.1 414 URI Too Long\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
        return false;
      }
      if (connection_.read(&byte, 1) != 1) return false;
    }
    head_ = split_request_head(text);
    return true;
  }
  const std::string& query_string() const { return head_.query_string; }

  ssize_t read(char* bytes, size_t size) override {
    if (given_ == head_.for_httplib.size()) return connection_.read(bytes, size);
    const size_t count = head_.for_httplib.copy(bytes, size, given_);
    given_ += count;
    return static_cast<ssize_t>(count);
  }
  bool is_readable() const override {
    return given_ < head_.for_httplib.size() || connection_.is_readable();
  }

  ssize_t write(const char* bytes, size_t size) override { return connection_.write(bytes, size); }
  bool is_writable() const override { return connection_.is_writable(); }
  void get_remote_ip_and_port(std::string& ip, int& port) const override {
    connection_.get_remote_ip_and_port(ip, port);
  }
  void get_local_ip_and_port(std::string& ip, int& port) const override {
    connection_.get_local_ip_and_port(ip, port);
  }
  socket_t socket() const override { return connection_.socket(); }

 private:
  httplib::Stream& connection_;
  RequestHead head_;
  size_t given_ = 0;
};

// httplib's server, with each request passed through a SplitStream. No handler is called early
// enough to do that, so this takes over the loop that serves a connection.
class ExplorerServer : public httplib::Server {
  bool process_and_close_socket(socket_t socket) override {
    bool is_open = true;
    for (size_t left = keep_alive_max_count_; is_open && left > 0 && is_asked_again(socket);
         --left) {
      // For all its name, this only wraps the socket in a stream.
      is_open = httplib::detail::process_client_socket(
          socket, read_timeout_sec_, read_timeout_usec_, write_timeout_sec_, write_timeout_usec_,
          [&](httplib::Stream& connection) { return serve_request(connection, left == 1); });
    }
    shutdown(socket, SHUT_RDWR);
    httplib::detail::close_socket(socket);
    return true;
  }

  bool is_asked_again(socket_t socket) const {
    pollfd waiting{.fd = socket, .events = POLLIN};
    return svr_sock_ != INVALID_SOCKET &&
           poll(&waiting, 1, static_cast<int>(1000 * keep_alive_timeout_sec_)) > 0;
  }

  // Whether the connection stays open.
  bool serve_request(httplib::Stream& connection, bool is_last) {
    SplitStream stream(connection);
    const auto set_parameters = [&](httplib::Request& request) {
      for (auto& [name, value] : parse_query_string(stream.query_string()))
        request.params.emplace(name, std::move(value));
    };
    bool is_closed = false;
    return stream.read_head() && process_request(stream, is_last, is_closed, set_parameters) &&
           !is_closed;
  }
};

}  // namespace

void serve_explorer(const ServerOptions& options, const std::function<Site()>& open_site,
                    const std::function<void(const std::string& url)>& on_listening) {
  ExplorerServer server;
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
