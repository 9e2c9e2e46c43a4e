#include "crawler/explore/requests.h"

#include "graph/url.h"

namespace sitepath {

bool Requests::may_be_private(std::string_view url) const {
  return options_.allow_private || !has_public_start_ ||
         private_start_hosts_.contains(authority_of(url));
}

void Requests::issue_from(HostQueue& host) {
  constexpr size_t kMostOutForAHost = 4096;
  for (; host.out < kMostOutForAHost && !host.waiting.empty(); ++host.out) {
    const Wanted wanted = host.waiting.front();
    host.waiting.pop_front();
    ready_.push_back({wanted.kind, std::string(urls_[wanted.url]), wanted.allow_private});
  }
}

void Requests::ask_ahead(UrlId url, Task::Kind kind) {
  if (std::exchange(states_[url].is_asked, true)) return;
  ++unanswered_;
  HostQueue& host = hosts_[authority_of(urls_[url])];
  host.waiting.push_back({url, kind, may_be_private(urls_[url])});
  issue_from(host);
}

bool Requests::await(UrlId url, Task::Kind kind) {
  if (states_[url].is_answered) return true;
  ask_ahead(url, kind);
  if (!std::exchange(states_[url].is_awaited, true)) ++awaited_;
  return false;
}

void Requests::await(Task task) {
  task.allow_private = may_be_private(task.url);
  ready_.push_back(std::move(task));
  ++unanswered_;
  ++awaited_;
}

void Requests::note_start(const Visit& visit) {
  if (visit.status == 0) return;
  if (visit.from_private_address) private_start_hosts_.emplace(authority_of(visit.task.url));
  has_public_start_ = has_public_start_ || !visit.from_private_address;
}

bool Requests::note_answer(UrlId url) {
  states_[url].is_answered = true;
  --unanswered_;
  const auto host = hosts_.find(authority_of(urls_[url]));
  --host->second.out;
  issue_from(host->second);
  if (host->second.out == 0) hosts_.erase(host);
  if (!std::exchange(states_[url].is_awaited, false)) return false;
  --awaited_;
  return true;
}

void Requests::note_other_answer() {
  --unanswered_;
  --awaited_;
}

}  // namespace sitepath
