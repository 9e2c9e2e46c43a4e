#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "base/budget.h"

namespace sitepath {

struct FlowEdge {
  static constexpr int64_t kUncuttable = std::numeric_limits<int64_t>::max() / 4;

  size_t from;
  size_t to;
  int64_t cost = kUncuttable;
};

// The positions in `edges` of a cheapest set that parts `source` from `sink`, by Dinic's
// algorithm. Nothing if a path of uncuttable edges joins them.
std::optional<std::vector<size_t>> minimum_cut(size_t nodes, const std::vector<FlowEdge>& edges,
                                               size_t source, size_t sink, Budget& budget);

}  // namespace sitepath
