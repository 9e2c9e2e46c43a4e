#include "crawler/explore/requests.h"

#include "graph/url.h"

namespace sitepath {

void Requests::issue(Task task) {
  task.allow_private = options_.allow_private || !has_public_start_ ||
                       private_start_hosts_.contains(authority_of(task.url));
  ready_.push_back(std::move(task));
  ++unanswered_;
}

void Requests::ask_ahead(UrlId url, Task::Kind kind) {
  Finding& finding = findings_.by_url[url];
  if (finding.fetch != Finding::Fetch::kUnasked) return;
  finding.fetch = Finding::Fetch::kAsked;
  issue({kind, findings_.urls[url]});
}

bool Requests::await(UrlId url, Task::Kind kind) {
  Finding& finding = findings_.by_url[url];
  if (finding.fetch == Finding::Fetch::kAnswered) return true;
  ask_ahead(url, kind);
  if (!std::exchange(finding.is_awaited, true)) ++awaited_;
  return false;
}

void Requests::await(Task task) {
  issue(std::move(task));
  ++awaited_;
}

bool Requests::note_answer(UrlId url, const Visit& visit) {
  Finding& finding = findings_.by_url[url];
  if (finding.is_start && finding.hops == 0 && visit.status != 0) {
    if (visit.from_private_address) private_start_hosts_.emplace(authority_of(visit.task.url));
    has_public_start_ = has_public_start_ || !visit.from_private_address;
  }
  --unanswered_;
  if (!std::exchange(finding.is_awaited, false)) return false;
  --awaited_;
  return true;
}

void Requests::note_other_answer() {
  --unanswered_;
  --awaited_;
}

}  // namespace sitepath
