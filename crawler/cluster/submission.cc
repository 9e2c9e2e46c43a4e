#include "crawler/cluster/submission.h"

#include <fmt/core.h>

#include <deque>
#include <map>
#include <thread>
#include <unordered_set>
#include <utility>

#include "base/error.h"
#include "base/interrupt.h"
#include "crawler/cluster/board.h"

namespace sitepath {
namespace {

constexpr auto kIdlePause = std::chrono::milliseconds(15);
constexpr double kSecondsBeforeWarning = 3;
constexpr int kRenewalsBeforeWarning = 10;
constexpr size_t kTasksInABatch = 2000;

class Relay {
 public:
  Relay(Frontier& frontier, const CrawlOptions& options, const Submission& submission)
      : frontier_(frontier),
        submission_(submission),
        needs_secrets_(options.credentials.has_secrets()),
        needs_browser_(options.parse.render.is_on),
        pause_seconds_(options.fetch.delay.value_or(kRenewalSeconds)),
        board_(submission.cluster.url),
        job_(board_.open_job(submission.owner, submission.run,
                             {options.fetch, options.parse, needs_secrets_})) {}

  ~Relay() {
    try {
      board_.remove_job(job_);
      // A host must not pass to another job while a worker may still be fetching for this one.
      if (!awaited_.empty())
        std::this_thread::sleep_for(std::chrono::duration<double>(1.25 * kRenewalSeconds));
      board_.remove_hosts(job_, pause_seconds_);
    } catch (const Error&) {
      // The owner's next job clears it, or anyone's after a day.
      return;
    }
  }
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;

  void run() {
    while (!interrupted()) {
      for (Task& task : frontier_.take()) {
        awaited_.insert(key_of(task));
        ++hosts_[leased_host(task)];
        unposted_.push_back(std::move(task));
      }
      if (frontier_.is_finished()) return;
      try {
        exchange();
      } catch (const Outage& outage) {
        wait_for(outage.what());
      }
      if (unposted_.empty()) std::this_thread::sleep_for(kIdlePause);
    }
  }

 private:
  void exchange() {
    if (!gathered_.empty()) board_.remove_tasks(gathered_);
    gathered_.clear();
    if (!unposted_.empty()) {
      const auto end = unposted_.begin() + std::min(unposted_.size(), kTasksInABatch);
      board_.post_tasks(job_, {unposted_.begin(), end});
      unposted_.erase(unposted_.begin(), end);
    }
    for (auto& [id, visit] : board_.visits(job_)) {
      gathered_.push_back(id);
      // A visit for a killed submitter may come before this one has thought of its task.
      if (awaited_.erase(key_of(visit.task)) == 0) continue;
      if (--hosts_[leased_host(visit.task)] == 0) hosts_.erase(leased_host(visit.task));
      frontier_.complete(std::move(visit));
    }
    if (since_renewal_.seconds() >= kRenewalSeconds) renew();
  }

  void renew() {
    std::vector<std::string> hosts;
    hosts.reserve(hosts_.size());
    for (const auto& [host, tasks] : hosts_) hosts.push_back(host);
    const Board::Service service = board_.keep_job_alive(job_, hosts);
    since_renewal_ = Stopwatch();
    if (service == Board::Service::kServed || service == Board::Service::kQueued) {
      since_served_ = Stopwatch();
      has_warned_ = false;
      renewals_in_queue_ = service == Board::Service::kQueued ? renewals_in_queue_ + 1 : 0;
      if (renewals_in_queue_ == kRenewalsBeforeWarning && submission_.warn)
        submission_.warn(
            "the workers, or this site's hosts, are busy with other jobs. Waiting for a turn");
    } else if (service == Board::Service::kIdle) {
      wait_for("workers are running, but none takes the job; their messages should say why");
    } else if (needs_browser_) {
      wait_for(
          fmt::format("no worker with a browser{} has turned up; install the package chromium "
                      "where 'sitepath worker' runs",
                      needs_secrets_ ? " and this site's secrets" : ""));
    } else if (needs_secrets_) {
      wait_for(
          "no worker with this site's secrets has turned up; they are not sent, so give the job "
          "file to 'sitepath worker --config'");
    } else {
      wait_for("no worker of version " + cluster_version() +
               " has turned up; start 'sitepath worker' with the same --cluster");
    }
  }

  void wait_for(std::string_view trouble) {
    const double patience = submission_.cluster.wait_seconds;
    if (since_served_.seconds() > patience)
      throw Unfinished(
          "{}. Gave up after {} s (--cluster-wait); the same command goes on from here", trouble,
          patience);
    if (since_served_.seconds() > kSecondsBeforeWarning && !std::exchange(has_warned_, true) &&
        submission_.warn)
      submission_.warn(fmt::format("{}. Waiting up to {} s", trouble, patience));
    std::this_thread::sleep_for(kIdlePause);
  }

  Frontier& frontier_;
  const Submission& submission_;
  bool needs_secrets_;
  bool needs_browser_;
  double pause_seconds_;
  Board board_;
  std::string job_;

  std::deque<Task> unposted_;
  std::unordered_set<std::string> awaited_;  // Keys.
  std::map<std::string, size_t> hosts_;      // How many tasks of each are awaited.
  Board::Ids gathered_;                      // Rows to remove.

  Stopwatch since_renewal_;
  Stopwatch since_served_;
  bool has_warned_ = false;
  int renewals_in_queue_ = 0;
};

}  // namespace

void crawl_through_cluster(Frontier& frontier, const CrawlOptions& options,
                           const Submission& submission) {
  Relay(frontier, options, submission).run();
}

}  // namespace sitepath
