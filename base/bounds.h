// Bounds on the time and memory of a piece of work, such as a query from its text to its rows.
//
// They belong to the thread, so they hold for all the code that the work calls. The allocator
// refuses memory past the bound. The clock is read by note_work(), which every Budget calls, and
// which any other loop that can run long must call too.
//
// A Budget is different: it counts steps, and its caller falls back on another method. Passing a
// bound ends the work.
#pragma once

#include <chrono>
#include <cstddef>
#include <limits>

#include "base/allocator.h"

namespace sitepath {

struct Bounds {
  double seconds = std::numeric_limits<double>::infinity();
  size_t bytes = std::numeric_limits<size_t>::max();  // Held at one time.
};

// Puts bounds in force for its lifetime. Use within(), which also words the error for memory.
class BoundsScope {
 public:
  explicit BoundsScope(const Bounds& bounds);
  ~BoundsScope();
  BoundsScope(const BoundsScope&) = delete;
  BoundsScope& operator=(const BoundsScope&) = delete;

  struct Deadline {
    std::chrono::steady_clock::time_point start;
    double seconds = std::numeric_limits<double>::infinity();
  };

 private:
  Deadline outer_deadline_;
  MemoryAccount outer_account_;
};

[[noreturn]] void fail_for_memory(size_t limit);

// Returns work(). Throws Unfinished if that passes a bound, or on Ctrl-C. Bounds that are already
// in force stay so, and the tighter one counts.
template <class Work>
auto within(const Bounds& bounds, const Work& work) {
  try {
    const BoundsScope scope(bounds);
    return work();
  } catch (const MemorySpent& spent) {
    fail_for_memory(spent.limit());
  }
}

// False outside within().
bool is_out_of_time();

// Inside within(), throws Unfinished if the time is up or Ctrl-C was pressed.
void check_time();

// Throws MemorySpent if more is held than the bound allows, or if `needed` bytes alone would pass
// it. The second refuses what is sure to fail before time is spent on it.
void check_memory(size_t needed = 0);

// Calls check_time() now and then. A step is anything from a few nanoseconds to some microseconds.
inline void note_work(size_t steps = 1) {
  constexpr size_t kStepsBetweenChecks = 256;
  static constinit thread_local size_t unchecked = 0;
  unchecked += steps;
  if (unchecked < kStepsBetweenChecks) return;
  unchecked = 0;
  check_time();
}

}  // namespace sitepath
