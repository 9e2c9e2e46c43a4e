#include "crawler/crawl_loop.h"

#include <fmt/core.h>

#include <deque>
#include <map>
#include <unordered_map>
#include <utility>

#include "base/interrupt.h"
#include "crawler/fetch/robots.h"
#include "crawler/fetch/scheduler.h"
#include "crawler/html/parser_pool.h"
#include "crawler/response_reading.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr double kLongestWait = 0.05;
constexpr int kMostRobotsRedirects = 5;
// RFC 9309 lets a robots.txt be used for a day.
constexpr double kRobotsLifetime = 24 * 3600;

class CrawlLoop {
 public:
  CrawlLoop(Frontier& frontier, Fetcher& fetcher, const FetchOptions& fetch,
            const ParseOptions& parse)
      : frontier_(frontier),
        fetcher_(fetcher),
        options_(fetch),

        obeys_robots_(!parse.ignore_robots),
        scheduler_(fetcher, fetch),
        parsers_(parse, [&fetcher] { fetcher.wake(); }) {}

  void run() {
    while (!interrupted()) {
      std::vector<Task> tasks = frontier_.take();
      if (frontier_.is_finished()) return;
      for (const std::string& host : frontier_.withdrawn_hosts()) withdraw(host);
      expire_gates();
      const double patience = tasks.empty() ? kLongestWait : 0;
      for (Task& task : tasks) admit(std::move(task));
      for (Response& response : scheduler_.poll(patience, parsers_.is_full()))
        receive(std::move(response));
      for (Visit& visit : parsers_.take_parsed()) frontier_.complete(std::move(visit));
    }
  }

 private:
  // The robots.txt of one origin.
  struct Gate {
    bool is_known = false;
    int redirects = 0;
    std::vector<Task> waiting;
    Robots rules;
    std::vector<std::string> sitemaps;
    bool has_file = false;  // The rules come from a file, perhaps an earlier one.
    Visit refusal;  // With a problem if the file could not be had, which bars the whole origin.
  };

  void admit(Task task) {
    const bool has_robots = fetcher_.is_live(task.url);
    if (task.kind != Task::Kind::kRobots && !(has_robots && obeys_robots_))
      return fetch(std::move(task));
    const std::string origin(origin_of(task.url));
    Gate& gate = gates_[origin];
    if (has_robots && !gate.is_known && gate.waiting.empty())
      fetch_robots(origin, origin + "/robots.txt", task.allow_private);
    if (has_robots && !gate.is_known) return gate.waiting.push_back(std::move(task));

    if (task.kind == Task::Kind::kRobots)
      return frontier_.complete({.task = std::move(task), .listed_sitemaps = gate.sitemaps});
    if (gate.refusal.problem.kind.empty() && gate.rules.allows(path_and_query_of(task.url)))
      return fetch(std::move(task));
    Visit barred = gate.refusal;
    barred.task = std::move(task);
    if (barred.problem.kind.empty()) barred.problem = {Problem::kRobots, "robots.txt disallows it"};
    frontier_.complete(std::move(barred));
  }

  void fetch(Task task) {
    scheduler_.add(request_for(++last_id_, task, options_));
    tasks_.emplace(last_id_, std::move(task));
  }

  void fetch_robots(const std::string& origin, const std::string& url, bool allow_private) {
    scheduler_.add({.id = ++last_id_,
                    .url = url,
                    .wanted = Request::Wanted::kFile,
                    .most_bytes = kRobotsBytes,
                    .allow_private = allow_private});
    robots_requests_[last_id_] = {origin, url};
  }

  void receive(Response response) {
    if (auto robots = robots_requests_.extract(response.id))
      return receive_robots(robots.mapped().first, robots.mapped().second, response);
    Task task = std::move(tasks_.extract(response.id).mapped());
    if (outdates_document(task, response))
      return admit({task.kind, std::move(task.url), task.allow_private});
    Visit visit = read_response(std::move(task), response);
    if (!needs_parsing(visit, response) || !response.body)
      return frontier_.complete(std::move(visit));
    PageHeaders headers = page_headers(visit, response);
    parsers_.submit(std::move(visit), std::move(headers), std::move(*response.body));
  }

  void receive_robots(const std::string& origin, const std::string& url, const Response& response) {
    const auto found = gates_.find(origin);
    if (found == gates_.end() || found->second.waiting.empty()) return;
    Gate& gate = found->second;
    const Visit visit = read_response({.kind = Task::Kind::kRobots, .url = url}, response);
    if (!visit.location.empty() && ++gate.redirects <= kMostRobotsRedirects) {
      return fetch_robots(origin, visit.location,
                          gate.waiting[0].allow_private && response.from_private_address);
    }
    // If a file that we have read is now out of reach, its rules go on holding.
    if (!gate.has_file || !visit.failed) read_robots(visit, response, gate);
    if (obeys_robots_) scheduler_.require_delay(origin, gate.rules.crawl_delay().value_or(0));
    gate.is_known = true;
    expiries_.emplace_back(fetcher_.now() + kRobotsLifetime, origin);
    for (Task& task : std::exchange(gate.waiting, {})) admit(std::move(task));
  }

  void read_robots(const Visit& visit, const Response& response, Gate& gate) const {
    gate = {.waiting = std::move(gate.waiting), .has_file = response.body.has_value()};
    if (response.body) {
      gate.rules = Robots(*response.body, options_.user_agent);
      const std::optional<Url> base = parse_url(visit.task.url);
      for (const std::string& written : gate.rules.sitemaps()) {
        const std::optional<Url> sitemap = parse_url(written, base ? &*base : nullptr);
        if (sitemap && !written.empty()) gate.sitemaps.push_back(sitemap->page());
      }
    } else if (response.status >= 500 || response.status == 429) {
      gate.refusal = {
          .problem = {Problem::kRobots,
                      fmt::format(
                          "robots.txt answered {}, which by RFC 9309 forbids all crawling for now",
                          response.status)},
          .failed = true};
    } else if (response.status / 100 != 4) {
      gate.refusal = {.problem = visit.problem, .failed = visit.failed};
      if (visit.failed) gate.refusal.problem.detail += ", while asking for robots.txt";
    }
  }

  // A slow host's queue can hold days of work, so what is in it must pass the new rules too.
  void expire_gates() {
    for (; !expiries_.empty() && expiries_.front().first <= fetcher_.now(); expiries_.pop_front()) {
      const auto gate = gates_.find(expiries_.front().second);
      if (gate == gates_.end() || !obeys_robots_) continue;
      gate->second.is_known = false;
      gate->second.redirects = 0;
      for (Task& task : recall(std::string(authority_of(gate->first)))) admit(std::move(task));
    }
  }

  void withdraw(const std::string& host) {
    std::erase_if(gates_, [&](const auto& entry) { return authority_of(entry.first) == host; });
    recall(host);
  }

  // Takes back the tasks for a host whose requests have not started.
  std::vector<Task> recall(const std::string& host) {
    std::vector<Task> tasks;
    for (const uint64_t id : scheduler_.withdraw(host)) {
      if (auto task = tasks_.extract(id)) tasks.push_back(std::move(task.mapped()));
      const auto robots = robots_requests_.extract(id);
      if (!robots) continue;
      // Another origin's robots.txt may have been redirected to this host, and is still needed.
      const auto& [origin, url] = robots.mapped();
      const auto gate = gates_.find(origin);
      if (gate != gates_.end() && !gate->second.waiting.empty())
        fetch_robots(origin, url,
                     origin_of(url) == origin && gate->second.waiting[0].allow_private);
    }
    return tasks;
  }

  Frontier& frontier_;
  const Fetcher& fetcher_;
  const FetchOptions& options_;

  bool obeys_robots_;
  Scheduler scheduler_;
  ParserPool parsers_;
  std::map<std::string, Gate> gates_;  // By origin.
  std::deque<std::pair<double, std::string>>
      expiries_;  // When each origin's rules lapse, in order.
  uint64_t last_id_ = 0;
  std::unordered_map<uint64_t, Task> tasks_;
  std::map<uint64_t, std::pair<std::string, std::string>>
      robots_requests_;  // The origin and the URL.
};

}  // namespace

void run_crawl_loop(Frontier& frontier, Fetcher& fetcher, const FetchOptions& fetch,
                    const ParseOptions& parse) {
  CrawlLoop(frontier, fetcher, fetch, parse).run();
}

}  // namespace sitepath
