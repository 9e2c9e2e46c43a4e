// A bound on the work of a step that can take exponential time or quadratic space. It counts
// steps, not time, so that the same input always has the same outcome.
#pragma once

#include <cstdint>

#include "base/bounds.h"
#include "base/error.h"

namespace sitepath {

class Budget {
 public:
  explicit Budget(uint64_t steps) : limit_(steps) {}

  // Throws BudgetSpent once the total passes the limit. The steps also count as work under
  // the bounds that are in force.
  void spend(uint64_t steps = 1) {
    note_work(1 + steps);
    spent_ += steps;
    require_room_for(0);
  }
  // Throws BudgetSpent if so many more steps would pass the limit. It refuses what is sure to fail
  // before time is spent on it.
  void require_room_for(uint64_t steps) const {
    if (spent_ + steps > limit_) throw BudgetSpent("the budget of {} steps is spent", limit_);
  }
  uint64_t spent() const { return spent_; }

 private:
  uint64_t limit_;
  uint64_t spent_ = 0;
};

}  // namespace sitepath
