#include "crawler/log/local_frontier.h"

#include <fmt/core.h>

#include "base/built_in.h"

namespace sitepath {

std::vector<Task> LocalFrontier::take() {
  std::vector<Task> to_fetch;
  for (std::vector<Task> tasks; !(tasks = exploration_.take()).empty();) {
    for (Task& task : tasks) {
      if (answer_from_log(task)) continue;
      log_.add_validators(task);
      to_fetch.push_back(std::move(task));
    }
  }
  log_.writer().check();
  progress_.waiting = exploration_.waiting();
  if (listener_) listener_(progress_);
  return to_fetch;
}

bool LocalFrontier::answer_from_log(const Task& task) {
  std::optional<LoggedVisit> logged = log_.take_earlier(task);
  if (logged) {
    ++progress_.resumed;
    if (logged->document != 0 && logged->visit.reader != reader_digest()) ++progress_.outdated;
  } else if (exploration_.asks_another_host(task)) {
    logged = log_.take_recent(task, external_max_age_);
    progress_.recalled += logged ? 1 : 0;
  }
  if (logged) record(*logged);
  return logged.has_value();
}

void LocalFrontier::complete(Visit visit) {
  if (visit.document && visit.task.kind == Task::Kind::kPage)
    ++(visit.was_streamed ? progress_.read_as_stream : progress_.read_by_gumbo);
  record(log_.append(std::move(visit)));
}

void LocalFrontier::record(const LoggedVisit& logged) {
  const Visit& visit = logged.visit;
  if (visit.task.kind == Task::Kind::kPage && (visit.status != 0 || visit.failed)) {
    ++progress_.fetched;
    progress_.failed += visit.failed ? 1 : 0;
    progress_.unchanged += visit.unchanged ? 1 : 0;
    progress_.bytes += visit.bytes;
    if (visit.failed)
      progress_.last_failure =
          fmt::format("{}: {}", visit.task.url,
                      visit.problem.kind.empty() ? fmt::format("status {}", visit.status)
                                                 : visit.problem.detail);
  }
  if (logged.document == 0) return exploration_.record(visit, 0, nullptr);
  const Outline outline = log_.outline_of(logged);
  exploration_.record(visit, logged.document, &outline);
}

}  // namespace sitepath
