// A real HTTP server on loopback, which remembers what it was asked.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace sitepath {

using Headers = std::map<std::string, std::string>;

struct Asked {
  std::string target;
  Headers headers;
  int port;  // The client's, which tells its connections apart.
  std::string method;

  std::string header(const std::string& name) const {
    return headers.contains(name) ? headers.at(name) : "";
  }
};

struct Reply {
  std::string body;
  int status = 200;
  std::string type = "text/html";
  Headers headers;
  // If set, it is sent after the body again and again, with a pause, until the client hangs up.
  std::string endless;
  int pause_ms = 0;

  static Reply redirect(const std::string& location, int code = 301) {
    return {.status = code, .headers = {{"Location", location}}};
  }
};

class TestServer {
 public:
  using Handler = std::function<Reply(const Asked&)>;

  // With a certificate and a key it speaks HTTPS.
  explicit TestServer(const std::string& certificate = "", const std::string& key = "");
  ~TestServer();

  // `target` is a path with its query. Anything else is answered 404, unless `otherwise` is set.
  void on(const std::string& target, Handler handler);
  void on(const std::string& target, const Reply& reply);
  void page(const std::string& target, const std::string& html) { on(target, Reply{html}); }
  void otherwise(Handler handler) { on("", std::move(handler)); }

  std::string url(const std::string& target = "/") const;
  std::vector<Asked> requests() const;
  std::vector<Asked> requests_for(const std::string& target) const;
  size_t count(const std::string& target) const { return requests_for(target).size(); }
  size_t most_at_once() const;
  size_t endless_bytes_sent() const;
  void forget_requests();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Answers with exact bytes and hangs up, for responses that a real server would not send. `replies`
// are by the second word of the request, and what is not among them is answered 404.
class RawServer {
 public:
  explicit RawServer(std::map<std::string, std::string> replies);
  ~RawServer();

  std::string url(const std::string& target = "/") const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// A port of 127.0.0.1 on which nothing listens.
int free_port();

// A page of links, each with its own address as its text.
std::string links_to(const std::vector<std::string>& addresses);

}  // namespace sitepath
