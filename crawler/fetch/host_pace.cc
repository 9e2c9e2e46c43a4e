#include "crawler/fetch/host_pace.h"

#include <algorithm>
#include <limits>

namespace sitepath {
namespace {

constexpr double kRemoteDelay = 0.5;
constexpr size_t kRemoteConcurrency = 2;
constexpr size_t kLocalConcurrency = 8;
constexpr double kWeightOfNewest = 0.3;
constexpr double kNever = std::numeric_limits<double>::infinity();

}  // namespace

HostPace::HostPace(const FetchOptions& options, bool is_local)
    : delay_(options.delay.value_or(is_local ? 0 : kRemoteDelay)),
      concurrency_(options.concurrency.value_or(is_local ? kLocalConcurrency : kRemoteConcurrency)),
      adapts_(!is_local && !options.delay),
      longest_pause_(options.longest_pause),
      last_start_(-kNever) {}

double HostPace::ready_at() const {
  if (in_flight_ >= concurrency_) return kNever;
  // Waiting twice as long as the server works keeps it idle half the time, however slow it gets.
  const double delay = adapts_ ? std::max(delay_, std::min(2 * latency_, longest_pause_)) : delay_;
  return std::max(paused_until_, last_start_ + delay);
}

void HostPace::started(double now) {
  ++in_flight_;
  last_start_ = now;
}

void HostPace::finished(double latency) {
  --in_flight_;
  latency_ += kWeightOfNewest * (std::max(latency, 0.0) - latency_);
}

void HostPace::pause_until(double time) { paused_until_ = std::max(paused_until_, time); }

void HostPace::require_delay(double seconds) {
  if (seconds <= 0) return;
  delay_ = std::max(delay_, std::min(seconds, longest_pause_));
  concurrency_ = 1;
}

}  // namespace sitepath
