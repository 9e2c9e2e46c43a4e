#include "cli/explorer/http_server.h"

#include <microhttpd.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <semaphore>

#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "base/shared_library.h"
#include "base/wording.h"

namespace sitepath {
namespace {

struct Microhttpd {
  SharedLibrary library{"libmicrohttpd.so.12", "libmicrohttpd12"};
  SITEPATH_IMPORT(MHD_add_response_header);
  SITEPATH_IMPORT(MHD_create_response_from_buffer);
  SITEPATH_IMPORT(MHD_destroy_response);
  SITEPATH_IMPORT(MHD_get_connection_values_n);
  SITEPATH_IMPORT(MHD_get_daemon_info);
  SITEPATH_IMPORT(MHD_queue_response);
  SITEPATH_IMPORT(MHD_start_daemon);
  SITEPATH_IMPORT(MHD_stop_daemon);
};

const Microhttpd& microhttpd() {
  static const Microhttpd loaded;
  return loaded;
}

// A request's head must fit in this. The longest query that the parser takes does, with every byte
// escaped. A longer one is answered with 414.
constexpr size_t kBytesPerConnection = 400'000;
constexpr unsigned kMostConnections = 256;
constexpr unsigned kIdleSeconds = 30;
// Each may take all the memory that a query is allowed.
constexpr int kMostHandlersAtOnce = 8;

Descriptor listen_on(const std::string& host, int port) {
  const addrinfo wanted{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0)
    return Descriptor();
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> addresses(found, freeaddrinfo);
  for (const addrinfo* address = found; address != nullptr; address = address->ai_next) {
    Descriptor listener(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    // Not SO_REUSEPORT, which would let two servers share a port without a word.
    const int on = 1;
    setsockopt(listener.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (bind(listener.get(), address->ai_addr, address->ai_addrlen) == 0 &&
        listen(listener.get(), SOMAXCONN) == 0)
      return listener;
  }
  return Descriptor();
}

std::map<std::string, std::string> values_of(MHD_Connection* connection, MHD_ValueKind kind) {
  using Values = std::map<std::string, std::string>;
  const auto add = [](void* values, MHD_ValueKind its_kind, const char* name, size_t name_size,
                      const char* value, size_t value_size) {
    const std::string_view written(name, name_size);
    static_cast<Values*>(values)->try_emplace(
        its_kind == MHD_HEADER_KIND ? to_lower(written) : std::string(written),
        std::string_view(value, value_size));
    return MHD_YES;
  };
  Values values;
  microhttpd().MHD_get_connection_values_n(connection, kind, add, &values);
  return values;
}

MHD_Result queue(MHD_Connection* connection, HttpResponse response) {
  const Microhttpd& mhd = microhttpd();
  const std::unique_ptr<MHD_Response, void (*)(MHD_Response*)> made(
      mhd.MHD_create_response_from_buffer(response.body.size(), response.body.data(),
                                          MHD_RESPMEM_MUST_COPY),
      mhd.MHD_destroy_response);
  if (!made) return MHD_NO;
  for (const auto& [name, value] : response.headers)
    mhd.MHD_add_response_header(made.get(), name.c_str(), value.c_str());
  return mhd.MHD_queue_response(connection, response.status, made.get());
}

class MicroServer final : public HttpServer {
 public:
  MicroServer(const Descriptor& listener, Handler handler)
      : handler_(std::move(handler)),
        // The library closes the socket that it is given, so it gets its own.
        daemon_(microhttpd().MHD_start_daemon(
                    MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0,
                    nullptr, nullptr, on_request, this, MHD_OPTION_LISTEN_SOCKET,
                    dup(listener.get()), MHD_OPTION_CONNECTION_MEMORY_LIMIT, kBytesPerConnection,
                    MHD_OPTION_CONNECTION_LIMIT, kMostConnections, MHD_OPTION_CONNECTION_TIMEOUT,
                    kIdleSeconds, MHD_OPTION_END),
                microhttpd().MHD_stop_daemon) {
    if (!daemon_) throw Unfinished("cannot start the server: {}", system_message());
  }

  int port() const override {
    return microhttpd().MHD_get_daemon_info(daemon_.get(), MHD_DAEMON_INFO_BIND_PORT)->port;
  }

 private:
  // The library calls this for the head of a request, for each piece of its body, and at its end.
  // Only an answer at the end keeps the connection open.
  static MHD_Result on_request(void* server, MHD_Connection* connection, const char* path,
                               const char* method, const char*, const char*, size_t* unread_body,
                               void** has_head) {
    if (std::exchange(*has_head, server) == nullptr || std::exchange(*unread_body, 0) > 0)
      return MHD_YES;
    try {
      return queue(connection, static_cast<MicroServer*>(server)->answer(
                                   {method, path, values_of(connection, MHD_GET_ARGUMENT_KIND),
                                    values_of(connection, MHD_HEADER_KIND)}));
    } catch (const std::exception&) {
      return MHD_NO;  // An exception cannot pass through C. This closes the connection.
    }
  }

  HttpResponse answer(const HttpRequest& request) {
    using Turns = decltype(turns_);
    turns_.acquire();
    const std::unique_ptr<Turns, void (*)(Turns*)> turn(&turns_,
                                                        [](Turns* all) { all->release(); });
    return handler_(request);
  }

  Handler handler_;
  std::counting_semaphore<kMostHandlersAtOnce> turns_{kMostHandlersAtOnce};
  std::unique_ptr<MHD_Daemon, void (*)(MHD_Daemon*)> daemon_;
};

}  // namespace

std::unique_ptr<HttpServer> HttpServer::start(const std::string& host, int port, Handler handler) {
  const Descriptor listener = listen_on(host, port);
  if (!listener.is_open()) return nullptr;
  return std::make_unique<MicroServer>(listener, std::move(handler));
}

}  // namespace sitepath
