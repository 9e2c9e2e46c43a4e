// A small HTTP server, on libmicrohttpd. It knows nothing of the explorer.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace sitepath {

struct HttpRequest {
  std::string method;
  std::string path;  // Percent-decoded.
  // In both, the first of two with one name counts. The names of headers are in lower case.
  std::map<std::string, std::string> parameters;
  std::map<std::string, std::string> headers;
};

struct HttpResponse {
  int status;
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
};

// Serves from its making until its end. It ignores Range, as a server may (RFC 9110, section 14.2).
class HttpServer {
 public:
  // It is called from several threads at once.
  using Handler = std::function<HttpResponse(const HttpRequest&)>;

  // Port 0 stands for any that is free. Null if it cannot listen there.
  static std::unique_ptr<HttpServer> start(const std::string& host, int port, Handler handler);

  virtual ~HttpServer() = default;
  virtual int port() const = 0;
};

}  // namespace sitepath
