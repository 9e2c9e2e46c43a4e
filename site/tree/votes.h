// Counts how many pages file a child under each parent.
#pragma once

#include <unordered_map>
#include <vector>

#include "site/tree/survey.h"

namespace sitepath {

class Votes {
 public:
  void add(PageId child, PageId parent, uint64_t count) {
    if (child != parent) counts_[uint64_t{child} << 32 | parent] += count;
  }

  // Those with the most votes first. Their evidence is left for the caller to set.
  std::vector<Claim> by_majority() const;

 private:
  std::unordered_map<uint64_t, uint64_t> counts_;
};

}  // namespace sitepath
