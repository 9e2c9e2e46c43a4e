#include "base/bounds.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/interrupt.h"
#include "base/wording.h"

namespace sitepath {
namespace {

constinit thread_local BoundsScope::Deadline deadline;

double seconds_left() {
  if (std::isinf(deadline.seconds)) return deadline.seconds;
  return deadline.seconds -
         std::chrono::duration<double>(std::chrono::steady_clock::now() - deadline.start).count();
}

}  // namespace

BoundsScope::BoundsScope(const Bounds& bounds)
    : outer_deadline_(deadline), outer_account_(memory_account()) {
  if (bounds.seconds < seconds_left())
    deadline = {std::chrono::steady_clock::now(), bounds.seconds};

  // No machine has this much, and sums of it cannot overflow.
  constexpr size_t kNoLimit = size_t{1} << 60;
  MemoryAccount& own = memory_account();
  const int64_t ceiling = own.held + static_cast<int64_t>(std::min(bounds.bytes, kNoLimit));
  if (own.is_open && own.ceiling <= ceiling) return;
  own.is_open = true;
  own.ceiling = ceiling;
  own.limit = bounds.bytes;
}

BoundsScope::~BoundsScope() {
  deadline = outer_deadline_;
  // What the work leaves behind, such as its result, still counts against the outer bound.
  if (outer_account_.is_open) outer_account_.held = memory_account().held;
  memory_account() = outer_account_;
}

void fail_for_memory(size_t limit) {
  const NoRefusals room_for_the_message;
  throw Unfinished(
      "the query needs more than the memory limit of {}; narrow it, add --limit or --count, or "
      "raise --max-memory",
      byte_size(limit));
}

bool is_out_of_time() { return seconds_left() <= 0; }

void check_time() {
  if (!memory_account().is_open) return;
  if (interrupted()) throw Unfinished("interrupted");
  if (is_out_of_time())
    throw Unfinished("the query timed out after {} s; narrow it, add --limit, or raise --timeout",
                     deadline.seconds);
}

void check_memory(size_t needed) {
  const MemoryAccount& own = memory_account();
  if (own.is_open && (own.held > own.ceiling || needed > own.limit)) throw MemorySpent(own.limit);
}

}  // namespace sitepath
