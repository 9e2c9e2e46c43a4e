#include "crawler/loop/crawl_loop.h"

#include <unordered_map>
#include <utility>

#include "base/interrupt.h"
#include "crawler/fetch/response_reading.h"
#include "crawler/fetch/robots_gate.h"
#include "crawler/loop/parser_pool.h"
#include "crawler/render/renderer.h"

namespace sitepath {
namespace {

constexpr double kLongestWait = 0.05;

class CrawlLoop {
 public:
  CrawlLoop(Frontier& frontier, Fetcher& fetcher, const FetchOptions& fetch,
            const ParseOptions& parse, const BrowserOptions& browser)
      : frontier_(frontier),
        options_(fetch),
        gate_(fetcher, fetch, !parse.ignore_robots),
        parsers_(parse, [&fetcher] { fetcher.wake(); }) {
    if (parse.render.is_on)
      renderer_.emplace(gate_, fetch, parse.render, browser, [&fetcher] { fetcher.wake(); });
  }

  void run() {
    while (!interrupted()) {
      std::vector<Task> tasks = frontier_.take();
      if (frontier_.is_finished()) return;
      for (const std::string& host : frontier_.withdrawn_hosts()) withdraw(host);
      const double patience = tasks.empty() ? kLongestWait : 0;
      for (Task& task : tasks) begin(std::move(task));
      for (Response& response : gate_.poll(patience, parsers_.is_full()))
        receive(std::move(response));
      collect_rendered();
      for (Visit& visit : parsers_.take_parsed()) frontier_.complete(std::move(visit));
    }
  }

 private:
  void begin(Task task) {
    if (renderer_ && renderer_->takes(task)) return renderer_->add(std::move(task));
    const uint64_t id = gate_.add(request_for(task, options_));
    tasks_.emplace(id, std::move(task));
  }

  void receive(Response response) {
    auto asked = tasks_.extract(response.id);
    if (!asked) {
      if (renderer_) renderer_->receive(std::move(response));
      return;
    }
    Task& task = asked.mapped();
    if (outdates_document(task, response))
      return begin({task.kind, std::move(task.url), task.allow_private});
    Visit visit = read_response(std::move(task), response);
    if (!needs_parsing(visit, response) || !response.body)
      return frontier_.complete(std::move(visit));
    PageHeaders headers = page_headers(visit, response);
    parsers_.submit(std::move(visit), std::move(headers), std::move(*response.body));
  }

  void collect_rendered() {
    if (!renderer_) return;
    for (RenderedVisit& each : renderer_->poll()) {
      if (each.html) {
        parsers_.submit(std::move(each.visit), std::move(each.headers), std::move(*each.html));
      } else {
        frontier_.complete(std::move(each.visit));
      }
    }
  }

  void withdraw(const std::string& host) {
    for (const uint64_t id : gate_.withdraw(host)) tasks_.erase(id);
    if (renderer_) renderer_->withdraw(host);
  }

  Frontier& frontier_;
  const FetchOptions& options_;
  RobotsGate gate_;
  ParserPool parsers_;
  std::optional<Renderer> renderer_;
  std::unordered_map<uint64_t, Task> tasks_;  // By the id of their requests.
};

}  // namespace

void run_crawl_loop(Frontier& frontier, Fetcher& fetcher, const FetchOptions& fetch,
                    const ParseOptions& parse, const BrowserOptions& browser) {
  CrawlLoop(frontier, fetcher, fetch, parse, browser).run();
}

}  // namespace sitepath
