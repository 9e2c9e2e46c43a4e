#include "tests/support/test_server.h"

#include <fmt/core.h>
#include <httplib.h>

#include <atomic>
#include <map>
#include <mutex>
#include <thread>

#include "base/file.h"

namespace sitepath {

struct TestServer::State {
  std::unique_ptr<httplib::Server> server;
  std::string origin;
  std::thread thread;

  std::atomic<size_t> endless_bytes = 0;

  std::mutex mutex;
  std::map<std::string, Handler> handlers;
  std::vector<Asked> requests;
  size_t at_once = 0;
  size_t most_at_once = 0;

  Reply reply_to(const Asked& asked) {
    std::unique_lock lock(mutex);
    requests.push_back(asked);
    most_at_once = std::max(most_at_once, ++at_once);
    const Handler handler = handlers[handlers.contains(asked.target) ? asked.target : ""];
    lock.unlock();
    Reply reply = handler ? handler(asked) : Reply{"not here", 404};
    lock.lock();
    --at_once;
    return reply;
  }

  void serve(const httplib::Request& request, httplib::Response& response) {
    const Reply reply = reply_to({request.target,
                                  {request.headers.begin(), request.headers.end()},
                                  request.remote_port,
                                  request.method});
    response.status = reply.status;
    for (const auto& [name, value] : reply.headers) response.set_header(name, value);
    // With a provider, the library sends the bytes as they are and does not compress them.
    const auto send = [this, reply](size_t offset, httplib::DataSink& sink) {
      if (offset == 0 && !reply.body.empty())
        return sink.write(reply.body.data(), reply.body.size());
      std::this_thread::sleep_for(std::chrono::milliseconds(reply.pause_ms));
      endless_bytes += reply.endless.size();
      return sink.write(reply.endless.data(), reply.endless.size());
    };
    if (!reply.endless.empty()) {
      response.set_content_provider(reply.type, send);
    } else if (!reply.body.empty()) {
      response.set_content_provider(
          reply.body.size(), reply.type,
          [send](size_t offset, size_t, httplib::DataSink& sink) { return send(offset, sink); });
    }
  }
};

TestServer::TestServer(const std::string& certificate, const std::string& key)
    : state_(std::make_unique<State>()) {
  state_->server = certificate.empty()
                       ? std::make_unique<httplib::Server>()
                       : std::make_unique<httplib::SSLServer>(certificate.c_str(), key.c_str());
  httplib::Server& server = *state_->server;
  server.new_task_queue = [] { return new httplib::ThreadPool(24); };
  server.set_keep_alive_max_count(100'000).set_keep_alive_timeout(1).set_tcp_nodelay(true);
  server.set_pre_routing_handler(
      [this](const httplib::Request& request, httplib::Response& response) {
        state_->serve(request, response);
        return httplib::Server::HandlerResponse::Handled;
      });
  // The library's own backlog of 5 would drop connections that come all at once.
  int listener = -1;
  server.set_socket_options([&listener](socket_t socket) { listener = socket; });
  state_->origin = fmt::format("{}://127.0.0.1:{}", certificate.empty() ? "http" : "https",
                               server.bind_to_any_port("127.0.0.1"));
  listen(listener, SOMAXCONN);
  state_->thread = std::thread([&server] { server.listen_after_bind(); });
  while (!server.is_running()) std::this_thread::yield();
}

TestServer::~TestServer() {
  state_->server->stop();
  state_->thread.join();
}

void TestServer::on(const std::string& target, Handler handler) {
  const std::lock_guard lock(state_->mutex);
  state_->handlers[target] = std::move(handler);
}

void TestServer::on(const std::string& target, const Reply& reply) {
  on(target, [reply](const Asked&) { return reply; });
}

std::string TestServer::url(const std::string& target) const { return state_->origin + target; }

std::vector<Asked> TestServer::requests() const {
  const std::lock_guard lock(state_->mutex);
  return state_->requests;
}

std::vector<Asked> TestServer::requests_for(const std::string& target) const {
  std::vector<Asked> chosen = requests();
  std::erase_if(chosen, [&](const Asked& asked) { return asked.target != target; });
  return chosen;
}

size_t TestServer::most_at_once() const {
  const std::lock_guard lock(state_->mutex);
  return state_->most_at_once;
}

size_t TestServer::endless_bytes_sent() const { return state_->endless_bytes; }

void TestServer::forget_requests() {
  const std::lock_guard lock(state_->mutex);
  state_->requests.clear();
}

namespace {

// Returns the port.
int bind_to_loopback(const Descriptor& probe) {
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  if (bind(probe.get(), generic, size) != 0 || getsockname(probe.get(), generic, &size) != 0)
    throw std::runtime_error("no free port");
  return ntohs(address.sin_port);
}

}  // namespace

int free_port() { return bind_to_loopback(Descriptor(socket(AF_INET, SOCK_STREAM, 0))); }

struct RawServer::State {
  std::map<std::string, std::string> replies;
  Descriptor listener{socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
  int port = bind_to_loopback(listener);
  std::thread thread;

  void serve(const Descriptor& client) const {
    std::string request;
    for (char c = 0; !request.ends_with("\r\n\r\n") && recv(client.get(), &c, 1, 0) == 1;)
      request += c;
    const size_t start = request.find(' ') + 1;
    const auto found = replies.find(request.substr(start, request.find(' ', start) - start));
    const std::string reply = found != replies.end() ? found->second : "HTTP/1.1 404 No\r\n\r\n";
    send(client.get(), reply.data(), reply.size(), MSG_NOSIGNAL);
  }
};

RawServer::RawServer(std::map<std::string, std::string> replies)
    : state_(std::make_unique<State>()) {
  state_->replies = std::move(replies);
  listen(state_->listener.get(), SOMAXCONN);
  state_->thread = std::thread([&state = *state_] {
    for (int client = 0;
         (client = accept4(state.listener.get(), nullptr, nullptr, SOCK_CLOEXEC)) >= 0;)
      state.serve(Descriptor(client));
  });
}

RawServer::~RawServer() {
  shutdown(state_->listener.get(), SHUT_RDWR);
  state_->thread.join();
}

std::string RawServer::url(const std::string& target) const {
  return fmt::format("http://127.0.0.1:{}{}", state_->port, target);
}

std::string links_to(const std::vector<std::string>& addresses) {
  std::string html = "<!doctype html>";
  for (const std::string& address : addresses)
    html += fmt::format("<a href=\"{0}\">{0}</a> ", address);
  return html;
}

}  // namespace sitepath
