// How fast one host may be asked. It is told the time and never sleeps.
#pragma once

#include <cstddef>

#include "crawler/options.h"

namespace sitepath {

class HostPace {
 public:
  HostPace(const FetchOptions& options, bool is_local);

  // When the next request may start; infinity while the host has all the requests it may have.
  double ready_at() const;

  void started(double now);
  // `latency` is the time that the server took to begin its answer.
  void finished(double latency);

  // Starts nothing before this time.
  void pause_until(double time);
  // From robots.txt. It also allows only one request at a time.
  void require_delay(double seconds);

 private:
  double delay_;
  size_t concurrency_;
  bool adapts_;
  double longest_pause_;
  double latency_ = 0;  // A moving average.
  double last_start_;
  double paused_until_ = 0;
  size_t in_flight_ = 0;
};

}  // namespace sitepath
