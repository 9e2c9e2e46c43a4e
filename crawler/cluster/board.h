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

constexpr std::string_view kHasBrowser = "browser";

// All that a worker is told of a job.
struct JobSettings {
  FetchOptions fetch;
  ParseOptions parse;
  bool needs_secrets = false;  // For fetch.own_origins. Only a worker that has them may serve it.

  static auto fields(auto& self) { return std::tie(self.fetch, self.parse, self.needs_secrets); }
};

std::string leased_host(const Task& task);

// A worker takes only the jobs of a program with the same. It is the release and the
// reader_digest(), so all the pages of a crawl are read by the same code.
std::string cluster_version();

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

  enum class Service {
    kNoWorker,  // None that is alive may serve the job.
    kIdle,      // One may, but no worker holds any host.
    kQueued,    // Only other jobs are being served.
    kServed,
  };

  // Creates the tables if they are missing.
  explicit Board(std::string url);

  // For submitters. `owner` names the database file. A job of the same owner and `run` goes on, and
  // any other of that owner is dropped.
  std::string open_job(const std::string& owner, const std::string& run,
                       const JobSettings& settings);
  // `hosts` are those with tasks.
  Service keep_job_alive(const std::string& job, const std::vector<std::string>& hosts);
  void post_tasks(const std::string& job, const std::vector<Task>& tasks);
  std::vector<Posted<Visit>> visits(const std::string& job);
  void remove_tasks(const Ids& tasks);
  // Its workers stop at their next renewal.
  void remove_job(const std::string& job);
  // Those that another job is waiting for stay, and can be leased after the pause.
  void remove_hosts(const std::string& job, double pause_seconds);

  // For workers. `abilities` are the origins whose secrets it has, and perhaps kHasBrowser.
  void keep_worker_alive(const std::string& worker, const std::vector<std::string>& abilities);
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
