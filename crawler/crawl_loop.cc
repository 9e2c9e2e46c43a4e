#include "crawler/crawl_loop.h"

#include <fmt/core.h>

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

class CrawlLoop {
 public:
  CrawlLoop(Frontier& frontier, Fetcher& fetcher, const FetchOptions& fetch,
            const ParseOptions& parse)
      : frontier_(frontier),
        options_(fetch),
        has_robots_(fetcher.is_live()),
        obeys_robots_(!parse.ignore_robots),
        scheduler_(fetcher, fetch),
        parsers_(parse, [&fetcher] { fetcher.wake(); }) {}

  void run() {
    while (!interrupted()) {
      std::vector<Task> tasks = frontier_.take();
      if (frontier_.is_finished()) return;
      for (const std::string& host : frontier_.withdrawn_hosts()) withdraw(host);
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
    Visit refusal;  // With a problem if the file could not be had, which bars the whole origin.
  };

  void admit(Task task) {
    if (task.kind != Task::Kind::kRobots && !(has_robots_ && obeys_robots_))
      return fetch(std::move(task));
    const std::string origin(origin_of(task.url));
    const auto [entry, is_new] = gates_.try_emplace(origin);
    Gate& gate = entry->second;
    if (is_new && has_robots_) fetch_robots(origin, origin + "/robots.txt", task.allow_private);
    if (has_robots_ && !gate.is_known) return gate.waiting.push_back(std::move(task));

    if (task.kind == Task::Kind::kRobots)
      return frontier_.complete(
          {.task = std::move(task), .listed_sitemaps = gate.rules.sitemaps()});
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
    Visit visit = read_response(std::move(tasks_.extract(response.id).mapped()), response);
    if (!needs_parsing(visit, response) || !response.body)
      return frontier_.complete(std::move(visit));
    PageHeaders headers{visit.task.url, response.content_type, response.robots};
    parsers_.submit(std::move(visit), std::move(headers), std::move(*response.body));
  }

  void receive_robots(const std::string& origin, const std::string& url, const Response& response) {
    const auto found = gates_.find(origin);
    if (found == gates_.end() || found->second.is_known) return;
    Gate& gate = found->second;
    const Visit visit = read_response({.kind = Task::Kind::kRobots, .url = url}, response);
    if (!visit.location.empty() && ++gate.redirects <= kMostRobotsRedirects) {
      return fetch_robots(origin, visit.location,
                          gate.waiting[0].allow_private && response.from_private_address);
    }
    if (response.body) {
      gate.rules = Robots(*response.body, options_.user_agent);
      if (obeys_robots_) scheduler_.require_delay(origin, gate.rules.crawl_delay().value_or(0));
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
    gate.is_known = true;
    for (Task& task : std::exchange(gate.waiting, {})) admit(std::move(task));
  }

  void withdraw(const std::string& host) {
    std::erase_if(gates_, [&](const auto& entry) { return authority_of(entry.first) == host; });
    for (const uint64_t id : scheduler_.withdraw(host)) {
      tasks_.erase(id);
      const auto robots = robots_requests_.extract(id);
      if (!robots) continue;
      // Another origin's robots.txt may have been redirected to this host, and is still needed.
      const auto& [origin, url] = robots.mapped();
      if (gates_.contains(origin) && !gates_[origin].is_known) fetch_robots(origin, url, false);
    }
  }

  Frontier& frontier_;
  const FetchOptions& options_;
  bool has_robots_;
  bool obeys_robots_;
  Scheduler scheduler_;
  ParserPool parsers_;
  std::map<std::string, Gate> gates_;  // By origin.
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
