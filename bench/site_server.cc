// Serves a generated site on loopback, for the benchmarks of scale and of the cluster.
// Usage: bench_site_server PAGES MILLISECONDS PORT...
// Each page has ten links: to its children in a tree, to the start page, and to pages at random,
// of which most are near it. Every answer waits for the milliseconds.
#include <fmt/core.h>
#include <httplib.h>

#include <random>
#include <thread>

#include "base/ascii.h"

namespace sitepath {
namespace {

constexpr int64_t kChildren = 5;

std::string link_to(int64_t page) {
  int64_t section = page;
  while (section > kChildren + kChildren * kChildren) section = (section - 1) / kChildren;
  if (page == 0) return "<a href=\"/\">Home</a>\n";
  return fmt::format("<a href=\"/section{0}/{1}.html\">Page {1}</a>\n", section, page);
}

std::string html_of(int64_t page, int64_t pages) {
  std::minstd_rand random(std::hash<std::string>()(std::to_string(page)));
  const auto below = [&](int64_t count) { return static_cast<int64_t>(random() % count); };
  std::string html =
      fmt::format("<!doctype html><title>Page {}</title><nav>{}</nav><p>", page, link_to(0));
  for (int i = 0; i < 50; ++i) html += fmt::format("word{} ", below(1 + below(20'000)));
  for (int64_t i = 1; i < 10; ++i) {
    const int64_t child = page * kChildren + i;
    const int64_t other = i == 9 ? below(pages) : (page + 1 + below(2000)) % pages;
    html += link_to(i <= kChildren && child < pages ? child : other);
  }
  return html;
}

void serve(int port, int64_t pages, std::chrono::milliseconds wait) {
  httplib::Server server;
  server.set_tcp_nodelay(true).set_keep_alive_max_count(pages);
  server.new_task_queue = [] { return new httplib::ThreadPool(16); };
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    std::this_thread::sleep_for(wait);
    const std::string_view name = split(split(request.path, '/').back(), '.')[0];
    const std::optional<int64_t> page = name.empty() ? 0 : parse_integer(name);
    response.status = page ? 200 : 404;
    // httplib would compress "text/html", and it compares types by case.
    if (page) response.set_content(html_of(*page, pages), "Text/HTML");
    return httplib::Server::HandlerResponse::Handled;
  });
  server.listen("127.0.0.1", port);
}

}  // namespace
}  // namespace sitepath

int main(int argc, char** argv) {
  std::vector<std::jthread> servers;
  for (int i = 3; i < argc; ++i)
    servers.emplace_back(sitepath::serve, std::stoi(argv[i]), std::stoll(argv[1]),
                         std::chrono::milliseconds(std::stoi(argv[2])));
}
