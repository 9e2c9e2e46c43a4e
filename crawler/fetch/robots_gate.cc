#include "crawler/fetch/robots_gate.h"

#include <fmt/core.h>

#include <utility>

#include "crawler/fetch/response_reading.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr int kMostRobotsRedirects = 5;
// RFC 9309 lets a robots.txt be used for a day.
constexpr double kRobotsLifetime = 24 * 3600;

}  // namespace

uint64_t RobotsGate::add(Request request) {
  const uint64_t id = request.id = ++last_id_;
  admit(std::move(request));
  return id;
}

void RobotsGate::admit(Request request) {
  const bool has_rules = fetcher_.is_live(request.url);
  const bool wants_sitemaps = request.wanted == Request::Wanted::kSitemapList;
  if (!wants_sitemaps && !(has_rules && obeys_)) return scheduler_.add(std::move(request));
  const std::string name(origin_of(request.url));
  Origin& origin = origins_[name];
  if (has_rules && !origin.is_known) {
    if (origin.waiting.empty()) fetch_rules(name, name + "/robots.txt", request.allow_private);
    origin.waiting.push_back(std::move(request));
  } else if (wants_sitemaps) {
    answered_.push_back({.id = request.id, .sitemaps = origin.sitemaps});
  } else if (origin.refusal.failure != Response::Failure::kNone) {
    answered_.emplace_back(origin.refusal).id = request.id;
  } else if (!origin.rules.allows(path_and_query_of(request.url))) {
    answered_.push_back({.id = request.id,
                         .failure = Response::Failure::kDisallowed,
                         .message = "robots.txt disallows it"});
  } else {
    scheduler_.add(std::move(request));
  }
}

std::vector<Response> RobotsGate::poll(double seconds, bool hold) {
  expire_rules();
  for (Response& response : scheduler_.poll(answered_.empty() ? seconds : 0, hold)) {
    if (const auto asked = rules_requests_.extract(response.id)) {
      receive_rules(asked.mapped(), response);
    } else {
      answered_.push_back(std::move(response));
    }
  }
  return std::exchange(answered_, {});
}

void RobotsGate::fetch_rules(const std::string& origin, const std::string& url,
                             bool allow_private) {
  scheduler_.add({.id = ++last_id_,
                  .url = url,
                  .wanted = Request::Wanted::kFile,
                  .most_bytes = kRobotsBytes,
                  .allow_private = allow_private});
  rules_requests_[last_id_] = {origin, url};
}

void RobotsGate::receive_rules(const RulesRequest& asked, const Response& response) {
  const auto found = origins_.find(asked.origin);
  if (found == origins_.end() || found->second.waiting.empty()) return;
  Origin& origin = found->second;
  const Visit visit = read_response({.kind = Task::Kind::kRobots, .url = asked.url}, response);
  if (!visit.location.empty() && ++origin.redirects <= kMostRobotsRedirects)
    return fetch_rules(asked.origin, visit.location,
                       origin.waiting[0].allow_private && response.from_private_address);
  // If a file that we have read is now out of reach, its rules go on holding.
  if (!origin.has_file || !visit.failed) read_rules(asked.url, response, origin);
  if (obeys_) scheduler_.require_delay(asked.origin, origin.rules.crawl_delay().value_or(0));
  origin.is_known = true;
  expiries_.emplace_back(fetcher_.now() + kRobotsLifetime, asked.origin);
  for (Request& request : std::exchange(origin.waiting, {})) admit(std::move(request));
}

void RobotsGate::read_rules(const std::string& url, const Response& response,
                            Origin& origin) const {
  origin = {.waiting = std::move(origin.waiting), .has_file = response.body.has_value()};
  if (response.body) {
    origin.rules = Robots(*response.body, options_.user_agent);
    const std::optional<Url> base = parse_url(url);
    for (const std::string& written : origin.rules.sitemaps()) {
      const std::optional<Url> sitemap = parse_url(written, base ? &*base : nullptr);
      if (sitemap && !written.empty()) origin.sitemaps.push_back(sitemap->page());
    }
  } else if (is_passing_failure(response.status)) {
    origin.refusal = {.failure = Response::Failure::kRulesUnavailable,
                      .message = fmt::format(
                          "robots.txt answered {}, which by RFC 9309 forbids all crawling for now",
                          response.status)};
  } else if (response.status / 100 != 4) {
    origin.refusal = {.failure = response.failure, .message = response.message};
    if (response.failure != Response::Failure::kPrivateAddress)
      origin.refusal.message += ", while asking for robots.txt";
  }
}

// A slow host's queue can hold days of work, so what is in it must pass the new rules too.
void RobotsGate::expire_rules() {
  for (; !expiries_.empty() && expiries_.front().first <= fetcher_.now(); expiries_.pop_front()) {
    const auto origin = origins_.find(expiries_.front().second);
    if (origin == origins_.end() || !obeys_) continue;
    origin->second.is_known = false;
    origin->second.redirects = 0;
    for (Request& request : recall(std::string(authority_of(origin->first))))
      admit(std::move(request));
  }
}

std::vector<uint64_t> RobotsGate::withdraw(const std::string& host) {
  std::vector<Request> requests;
  std::erase_if(origins_, [&](const auto& entry) {
    if (authority_of(entry.first) != host) return false;
    requests.insert(requests.end(), entry.second.waiting.begin(), entry.second.waiting.end());
    return true;
  });
  for (Request& request : recall(host)) requests.push_back(std::move(request));
  std::vector<uint64_t> dropped;
  for (Request& request : requests) {
    if (request.browser) {
      admit(std::move(request));
    } else {
      dropped.push_back(request.id);
    }
  }
  return dropped;
}

// Takes back the requests for a host that have not started.
std::vector<Request> RobotsGate::recall(const std::string& host) {
  std::vector<Request> requests;
  for (Request& request : scheduler_.withdraw(host)) {
    const auto asked = rules_requests_.extract(request.id);
    if (!asked) {
      requests.push_back(std::move(request));
      continue;
    }
    // Another origin's robots.txt may have been redirected to this host, and is still needed.
    const auto& [name, url] = asked.mapped();
    const auto origin = origins_.find(name);
    if (origin != origins_.end() && !origin->second.waiting.empty())
      fetch_rules(name, url, origin_of(url) == name && origin->second.waiting[0].allow_private);
  }
  return requests;
}

}  // namespace sitepath
