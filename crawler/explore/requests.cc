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
    ready_.push_back({wanted.kind, std::string(findings_.urls[wanted.url]), wanted.allow_private});
  }
}

void Requests::ask_ahead(UrlId url, Task::Kind kind) {
  Finding& finding = findings_.by_url[url];
  if (finding.fetch != Finding::Fetch::kUnasked) return;
  finding.fetch = Finding::Fetch::kAsked;
  ++unanswered_;
  HostQueue& host = hosts_[authority_of(findings_.urls[url])];
  host.waiting.push_back({url, kind, may_be_private(findings_.urls[url])});
  issue_from(host);
}

bool Requests::await(UrlId url, Task::Kind kind) {
  Finding& finding = findings_.by_url[url];
  if (finding.fetch == Finding::Fetch::kAnswered) return true;
  ask_ahead(url, kind);
  if (!std::exchange(finding.is_awaited, true)) ++awaited_;
  return false;
}

void Requests::await(Task task) {
  task.allow_private = may_be_private(task.url);
  ready_.push_back(std::move(task));
  ++unanswered_;
  ++awaited_;
}

bool Requests::note_answer(UrlId url, const Visit& visit) {
  Finding& finding = findings_.by_url[url];
  if (finding.is_start && finding.hops == 0 && visit.status != 0) {
    if (visit.from_private_address) private_start_hosts_.emplace(authority_of(visit.task.url));
    has_public_start_ = has_public_start_ || !visit.from_private_address;
  }
  --unanswered_;
  const auto host = hosts_.find(authority_of(findings_.urls[url]));
  --host->second.out;
  issue_from(host->second);
  if (host->second.out == 0) hosts_.erase(host);
  if (!std::exchange(finding.is_awaited, false)) return false;
  --awaited_;
  return true;
}

void Requests::note_other_answer() {
  --unanswered_;
  --awaited_;
}

}  // namespace sitepath
