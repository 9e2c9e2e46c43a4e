#include "crawler/cluster/worker.h"

#include <fmt/core.h>

#include <atomic>
#include <mutex>
#include <random>
#include <thread>
#include <utility>

#include "base/error.h"
#include "base/interrupt.h"
#include "crawler/cluster/leased_frontier.h"
#include "crawler/fetch/http_fetcher.h"
#include "crawler/loop/crawl_loop.h"
#include "crawler/render/browser_program.h"

namespace sitepath {
namespace {

constexpr auto kPollingPause = std::chrono::milliseconds(100);
constexpr auto kPauseAfterFailure = std::chrono::seconds(1);

// Secrets go only to a job that asks for them. It sends them to each of its start origins, so all
// of those must have the same.
Credentials credentials_for(const JobSettings& job, const WorkerOptions& options) {
  if (!job.needs_secrets) return options.access;
  const std::vector<std::string>& origins = job.fetch.own_origins;
  for (const std::string& origin : origins) {
    if (options.secrets.at(origin) != options.secrets.at(origins[0]))
      throw InputError("this worker has different secrets for {} and {}", origins[0], origin);
  }
  return options.secrets.at(origins.at(0));
}

class Worker {
 public:
  Worker(const WorkerOptions& options, const std::function<void(const std::string&)>& tell)
      : options_(options), tell_(tell), board_(options.cluster) {
    std::random_device random;
    name_ = fmt::format("{:08x}{:08x}", random(), random());
  }

  void run() {
    board_.keep_worker_alive(name_, abilities());
    say(has_browser_ ? "Waiting for jobs (Ctrl-C stops)."
                     : "Waiting for jobs (Ctrl-C stops). There is no Chromium here, so none that "
                       "renders is taken.");
    for (bool is_connected = true; !interrupted(); std::this_thread::sleep_for(kPollingPause)) {
      try {
        start_jobs();
        if (!std::exchange(is_connected, true)) say("PostgreSQL is back.");
      } catch (const Outage& outage) {
        if (std::exchange(is_connected, false))
          say(fmt::format("{}. Trying again.", outage.what()));
      }
    }
    running_.clear();
    try {
      board_.remove_worker(name_);
    } catch (const Outage&) {
      return;  // Its row lapses by itself.
    }
  }

 private:
  struct Running {
    std::atomic<bool> is_done = false;
    std::jthread thread;
  };

  std::vector<std::string> abilities() const {
    std::vector<std::string> all;
    for (const auto& [origin, credentials] : options_.secrets) all.push_back(origin);
    if (has_browser_) all.emplace_back(kHasBrowser);
    return all;
  }

  void start_jobs() {
    if (since_renewal_.seconds() >= kRenewalSeconds) {
      board_.keep_worker_alive(name_, abilities());
      since_renewal_ = Stopwatch();
    }
    std::erase_if(running_, [](const auto& entry) { return entry.second.is_done.load(); });
    for (const Board::Posted<JobSettings>& job : board_.open_jobs(name_)) {
      if (running_.size() >= options_.jobs || running_.contains(job.id)) continue;
      Running& running = running_[job.id];
      running.thread = std::jthread([this, job, &running](const std::stop_token& stop) {
        try {
          serve(job.id, job.content, stop);
        } catch (const std::exception& error) {
          say(fmt::format("Job {}: {}", job.id, error.what()));
          std::this_thread::sleep_for(kPauseAfterFailure);
        }
        running.is_done = true;
      });
    }
  }

  void serve(const std::string& job, JobSettings settings, const std::stop_token& stop) {
    FetchOptions& fetch = settings.fetch;
    fetch.connections = std::min(fetch.connections, options_.connections);
    const std::unique_ptr<Fetcher> fetcher =
        make_http_fetcher(fetch, credentials_for(settings, options_));
    Board board(options_.cluster);
    LeasedFrontier frontier(board, job, fetch, stop);
    if (frontier.is_finished()) return;
    say(fmt::format("Job {}: fetching for {}", job, fetch.own_origins.at(0)));
    const BrowserOptions browser{options_.browser.program, options_.browser.tabs,
                                 [this](const std::string& text) { say(text); }};
    try {
      run_crawl_loop(frontier, *fetcher, fetch, settings.parse, browser);
    } catch (const BrowserUnusable& error) {
      has_browser_ = false;
      frontier.leave();
      throw Unfinished("{}. This worker takes no more jobs that render", error.what());
    }
    frontier.leave();
  }

  void say(const std::string& message) {
    const std::lock_guard lock(telling_);
    tell_(message);
  }

  const WorkerOptions& options_;
  const std::function<void(const std::string&)>& tell_;
  std::mutex telling_;
  Board board_;
  std::string name_;
  std::atomic<bool> has_browser_ = !options_.browser.program.empty();
  Stopwatch since_renewal_;
  std::map<std::string, Running> running_;  // By job. Last, so that its threads end first.
};

}  // namespace

void run_worker(const WorkerOptions& options, const std::function<void(const std::string&)>& tell) {
  const InterruptScope interruptible;
  Worker(options, tell).run();
}

}  // namespace sitepath
