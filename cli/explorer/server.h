// The explorer's HTTP server: its assets, its API, and the guards around both.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/explorer/api_request.h"

namespace sitepath {

struct ServerOptions {
  std::string host = "127.0.0.1";
  int port = 8080;
  std::vector<std::string> allowed_hosts;  // Beside `host` and the names of loopback.
  ApiBounds bounds;
  Job job;
};

// Runs until Ctrl-C. Each request opens the site anew, so threads share nothing, and a crawl that
// is published meanwhile shows at once. Throws Unfinished if it cannot listen.
void serve_explorer(const ServerOptions& options, const std::function<Site()>& open_site,
                    const std::function<void(const std::string& url)>& on_listening);

}  // namespace sitepath
