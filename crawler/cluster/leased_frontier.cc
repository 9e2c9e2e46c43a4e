#include "crawler/cluster/leased_frontier.h"

#include <algorithm>

#include "base/sorted.h"

namespace sitepath {
namespace {

constexpr double kSecondsBetweenExchanges = 0.02;
// A host is left this long before its lease lapses, so that nobody overlaps with its next holder.
constexpr double kMarginSeconds = 2;
// A host without tasks may be waiting for the links of its last page. After a while it no longer
// counts as busy, and after longer it is given back.
constexpr double kBusySeconds = 0.25;
constexpr double kIdleSeconds = 3;
// Leasing a few at a time spreads a new job's hosts over the workers.
constexpr size_t kHostsInAnExchange = 2;
constexpr size_t kTasksAhead = 200;

}  // namespace

LeasedFrontier::LeasedFrontier(Board& board, std::string job, const FetchOptions& fetch,
                               std::stop_token stop)
    : board_(board),
      job_(std::move(job)),
      most_busy_hosts_(fetch.connections),
      pause_seconds_(fetch.delay.value_or(0)),
      stop_(std::move(stop)) {
  lease_more();
}

std::vector<Task> LeasedFrontier::take() {
  std::vector<Task> tasks;
  try {
    if (since_exchange_.seconds() >= kSecondsBetweenExchanges) {
      since_exchange_ = Stopwatch();
      post_visits();
      if (since_renewal_.seconds() >= kRenewalSeconds) renew_and_release();
      lease_more();
      tasks = read_tasks();
    }
  } catch (const Outage&) {
    // The leases outlast a short one, and the visits wait for the next exchange.
  }
  if (since_renewal_.seconds() > kLeaseSeconds - kMarginSeconds) keep_only({});
  return tasks;
}

void LeasedFrontier::complete(Visit visit) {
  const auto host = hosts_.find(leased_host(visit.task));
  if (host == hosts_.end()) return;
  host->second.since_work = Stopwatch();
  if (auto task = host->second.tasks.extract(key_of(visit.task)))
    visits_.push_back({std::move(task.mapped()), std::move(visit)});
}

void LeasedFrontier::leave() {
  post_visits();
  // What robots.txt asks is not known here, so a host that is left in mid-crawl rests a little.
  if (!hosts_.empty()) board_.release(fences(), std::max(pause_seconds_, kMarginSeconds));
}

void LeasedFrontier::post_visits() {
  if (!visits_.empty()) board_.post_visits(visits_, fences());
  visits_.clear();
}

void LeasedFrontier::renew_and_release() {
  Board::Ids idle;
  for (const auto& [name, host] : hosts_) {
    if (host.tasks.empty() && host.since_work.seconds() > std::max(kIdleSeconds, pause_seconds_))
      idle.push_back(host.lease.fence);
  }
  if (!idle.empty()) board_.release(idle, 0);
  const Stopwatch asked;
  keep_only(board_.renew(fences()));
  since_renewal_ = asked;
}

void LeasedFrontier::lease_more() {
  const size_t busy = std::ranges::count_if(hosts_, [](const auto& entry) {
    return !entry.second.tasks.empty() || entry.second.since_work.seconds() < kBusySeconds;
  });
  if (busy >= most_busy_hosts_) return;
  for (const Board::Lease& lease :
       board_.lease_hosts(job_, std::min(kHostsInAnExchange, most_busy_hosts_ - busy))) {
    if (hosts_.contains(lease.host)) withdrawn_.push_back(lease.host);
    hosts_[lease.host] = {lease};
  }
}

std::vector<Task> LeasedFrontier::read_tasks() {
  std::vector<Board::Lease> hungry;
  for (const auto& [name, host] : hosts_) {
    if (host.tasks.size() < kTasksAhead) hungry.push_back(host.lease);
  }
  std::vector<Task> tasks;
  if (hungry.empty()) return tasks;
  for (auto& [id, task] : board_.tasks(job_, hungry, kTasksAhead)) {
    Host& host = hosts_.at(leased_host(task));
    host.lease.last_task = id;
    host.tasks[key_of(task)] = id;
    tasks.push_back(std::move(task));
  }
  return tasks;
}

Board::Ids LeasedFrontier::fences() const {
  Board::Ids all;
  for (const auto& [name, host] : hosts_) all.push_back(host.lease.fence);
  return all;
}

void LeasedFrontier::keep_only(const Board::Ids& fences) {
  std::erase_if(hosts_, [&](const auto& entry) {
    if (contains(fences, entry.second.lease.fence)) return false;
    withdrawn_.push_back(entry.first);
    return true;
  });
}

}  // namespace sitepath
