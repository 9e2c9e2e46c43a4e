// The tables in which a cluster's work is posted, and every statement on them. Each can be repeated
// after an Outage without harm. All times are by the database's clock.
//
// A job's submitter decides what is fetched and keeps the results; the tables hold only what is on
// its way. A lease gives one worker one host, among all jobs. Its fence is a number that is never
// used again, and a visit is written only under a fence that still holds.
#pragma once

#include <string>
#include <vector>

#include "crawler/cluster/postgres.h"
#include "crawler/options.h"
#include "crawler/visit.h"

namespace sitepath {

// How long a lease, or a sign of life, lasts, and how often it is renewed.
constexpr int kLeaseSeconds = 10;
constexpr double kRenewalSeconds = 1;

// All that a worker is told of a job.
struct JobSettings {
  FetchOptions fetch;
  ParseOptions parse;

  static auto fields(auto& self) { return std::tie(self.fetch, self.parse); }
};

std::string leased_host(const Task& task);

class Board {
 public:
  using Ids = std::vector<std::string>;  // Of rows, or fences.

  template <class Content>
  struct Posted {
    std::string id;
    Content content;
  };
  struct Lease {
    std::string host;
    std::string fence;
    std::string last_task = "0";  // The id of the last that was read.
  };

  // Creates the tables if they are missing.
  explicit Board(std::string url);

  // For submitters. `owner` names the database file. A job of the same owner and `run` goes on, and
  // any other of that owner is dropped. Only a worker with secrets for `secret_origins` may serve
  // it.
  std::string open_job(const std::string& owner, const std::string& run,
                       const JobSettings& settings, const std::vector<std::string>& secret_origins);
  // `hosts` are those with tasks. Says whether any living worker may serve the job.
  bool keep_job_alive(const std::string& job, const std::vector<std::string>& hosts);
  void post_tasks(const std::string& job, const std::vector<Task>& tasks);
  std::vector<Posted<Visit>> visits(const std::string& job);
  void remove_tasks(const Ids& tasks);
  void close_job(const std::string& job);

  // For workers.
  void keep_worker_alive(const std::string& worker, const std::vector<std::string>& secret_origins);
  void remove_worker(const std::string& worker);
  // Those that this worker may serve, and that have tasks on a host that nobody holds.
  std::vector<Posted<JobSettings>> open_jobs(const std::string& worker);
  std::vector<Lease> lease_hosts(const std::string& job, size_t most);
  // Gives those that still hold.
  Ids renew(const Ids& fences);
  // Others may lease the hosts after the pause.
  void release(const Ids& fences, double pause_seconds);
  // For each lease, the next few tasks in order.
  std::vector<Posted<Task>> tasks(const std::string& job, const std::vector<Lease>& leases,
                                  size_t most_each);
  void post_visits(const std::vector<Posted<Visit>>& visits, const Ids& fences);

 private:
  Postgres postgres_;
};

}  // namespace sitepath
