#include "crawler/fetch/scheduler.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "graph/ip_address.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr double kFirstBackoff = 0.5;
constexpr int kMostStrikes = 30;
constexpr int kStrikesForLongPause = 10;

bool asks_for_pause(const Response& response) {
  return response.status == 429 || response.status == 503;
}

// How many more tries the outcome deserves, at most. A time-out is slow to repeat.
uint64_t tries_deserved(const Response& response, uint64_t retries) {
  if (response.failure == Response::Failure::kTimeout)
    return response.status == 0 ? std::min<uint64_t>(retries, 1) : 0;
  const int status = response.status;
  return response.failure == Response::Failure::kConnection || asks_for_pause(response) ||
                 status == 408 || status == 500 || status == 502 || status == 504
             ? retries
             : 0;
}

}  // namespace

Scheduler::Host& Scheduler::host_of_url(std::string_view url) {
  const auto found = hosts_.find(authority_of(url));
  if (found != hosts_.end()) return found->second;
  const bool is_live = fetcher_.is_live(url);
  const HostPace pace(is_live ? options_ : FetchOptions(),
                      !is_live || is_loopback_host(host_of(url)));
  return hosts_.emplace(authority_of(url), Host{pace}).first->second;
}

void Scheduler::add(Request request) { enqueue({std::move(request)}, false); }

void Scheduler::enqueue(Attempt attempt, bool first) {
  Host& host = host_of_url(attempt.request.url);
  if (host.queue.empty()) waiting_hosts_.push_back(&host);
  host.queue.insert(first ? host.queue.begin() : host.queue.end(), std::move(attempt));
}

std::vector<Request> Scheduler::withdraw(const std::string& authority) {
  std::vector<Request> requests;
  const auto found = hosts_.find(authority);
  if (found == hosts_.end()) return requests;
  for (Attempt& attempt : std::exchange(found->second.queue, {}))
    requests.push_back(std::move(attempt.request));
  std::erase(waiting_hosts_, &found->second);
  std::erase_if(backing_off_, [&](const auto& entry) {
    if (authority_of(entry.second.request.url) != authority) return false;
    requests.push_back(entry.second.request);
    return true;
  });
  return requests;
}

bool Scheduler::cancel(uint64_t id, std::string_view url) {
  Host& host = host_of_url(url);
  const size_t dropped =
      std::erase_if(host.queue, [&](const Attempt& attempt) { return attempt.request.id == id; });
  if (host.queue.empty()) std::erase(waiting_hosts_, &host);
  return dropped > 0;
}

// Returns the time at which it would next have something to start.
double Scheduler::start_ready(std::vector<Response>& finished) {
  const double now = fetcher_.now();
  while (!backing_off_.empty() && backing_off_.begin()->first <= now)
    enqueue(std::move(backing_off_.extract(backing_off_.begin()).mapped()), true);
  double next =
      backing_off_.empty() ? std::numeric_limits<double>::infinity() : backing_off_.begin()->first;
  // One request for each host in turn, until a whole round has started none.
  for (size_t idle = 0; idle < waiting_hosts_.size() && in_flight_.size() < options_.connections;) {
    Host& host = *waiting_hosts_.front();
    waiting_hosts_.pop_front();
    const bool is_given_up = host.strikes >= kMostStrikes;
    if (!is_given_up && host.pace.ready_at() > now) {
      next = std::min(next, host.pace.ready_at());
      ++idle;
    } else {
      idle = 0;
      Attempt attempt = std::move(host.queue.front());
      host.queue.pop_front();
      // A name that has led to a public address may not be turned to a private one.
      attempt.request.allow_private = attempt.request.allow_private && !host.is_public;
      if (host.refuses_head && attempt.request.wanted == Request::Wanted::kHead)
        attempt.request.wanted = Request::Wanted::kHeadByGet;
      if (is_given_up) {
        finished.push_back(
            {.id = attempt.request.id,
             .failure = Response::Failure::kConnection,
             .message = "not asked, because the host kept failing: " + host.last_failure,
             .was_told_to_wait = host.has_asked_for_pause});
      } else {
        host.pace.started(now);
        fetcher_.start(attempt.request);
        in_flight_.emplace(attempt.request.id, std::move(attempt));
      }
    }
    if (!host.queue.empty()) waiting_hosts_.push_back(&host);
  }
  return next;
}

bool Scheduler::retry(Attempt& attempt, const Response& response, Host& host) {
  const double now = fetcher_.now();
  const double backoff = std::min(std::ldexp(kFirstBackoff, static_cast<int>(attempt.failures)),
                                  options_.longest_pause);
  const double asked = asks_for_pause(response) ? response.retry_after.value_or(0) : 0;
  const bool asks_too_much = asked > options_.longest_pause;
  if (asked > 0 || response.status == 429)
    host.pace.pause_until(now + (asks_too_much ? backoff : std::max(asked, backoff)));
  // Servers refuse HEAD in every way, 404 and hanging up among them, so only GET can show a fault.
  const bool has_failed = response.status >= 400 || response.failure != Response::Failure::kNone;
  if (attempt.request.wanted == Request::Wanted::kHead && has_failed && !asks_for_pause(response) &&
      response.failure != Response::Failure::kPrivateAddress) {
    attempt.request.wanted = Request::Wanted::kHeadByGet;
    attempt.has_failed_as_head = true;
    enqueue(std::move(attempt), true);
    return true;
  }
  host.refuses_head = host.refuses_head || (attempt.has_failed_as_head && !has_failed);
  if (!asks_too_much && attempt.request.is_safe() &&
      attempt.failures < tries_deserved(response, options_.retries)) {
    ++attempt.failures;
    backing_off_.emplace(now + backoff, std::move(attempt));
    return true;
  }
  const bool is_silent =
      response.status == 0 && response.failure != Response::Failure::kPrivateAddress;
  if (is_silent || asks_for_pause(response)) {
    host.strikes += asks_too_much ? kStrikesForLongPause : 1;
    host.last_failure = is_silent ? response.message : fmt::format("status {}", response.status);
    host.has_asked_for_pause = !is_silent;
  } else if (host.strikes < kMostStrikes) {
    host.strikes = 0;
  }
  return false;
}

std::vector<Response> Scheduler::poll(double seconds, bool hold) {
  std::vector<Response> finished;
  if (!hold) seconds = std::min(seconds, start_ready(finished) - fetcher_.now());
  for (Response& response : fetcher_.wait(finished.empty() ? std::max(seconds, 0.0) : 0)) {
    Attempt attempt = std::move(in_flight_.extract(response.id).mapped());
    Host& host = host_of_url(attempt.request.url);
    host.pace.finished(response.failure == Response::Failure::kTimeout ? options_.timeout
                                                                       : response.seconds);
    if (response.status != 0 && !response.from_private_address) host.is_public = true;
    if (!fetcher_.is_live(attempt.request.url) || !retry(attempt, response, host))
      finished.push_back(std::move(response));
  }
  return finished;
}

}  // namespace sitepath
