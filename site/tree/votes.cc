#include "site/tree/votes.h"

#include <algorithm>

namespace sitepath {

std::vector<Claim> Votes::by_majority() const {
  std::vector<std::pair<uint64_t, uint64_t>> pairs(counts_.begin(), counts_.end());
  std::sort(pairs.begin(), pairs.end(), [](const auto& a, const auto& b) {
    return a.second != b.second ? a.second > b.second : a.first < b.first;
  });
  std::vector<Claim> claims;
  claims.reserve(pairs.size());
  for (const auto& [key, count] : pairs)
    claims.push_back({PageId(key >> 32), PageId(key & ~uint32_t{0}), Evidence::kNone});
  return claims;
}

}  // namespace sitepath
