#include "indexer/partition.h"

namespace sitepath {

Partition::Partition(size_t nodes)
    : blocks_{{0, 0, static_cast<uint32_t>(nodes)}}, alone_((nodes + 63) / 64) {
  nodes_.reserve(nodes);
  places_.reserve(nodes);
  for (const NodeId node : Ids<NodeId>(nodes)) {
    nodes_.push_back(node);
    places_.push_back({0, node});
  }
}

void Partition::mark(NodeId node) {
  Place& place = places_[node];
  Block& block = blocks_[place.block];
  if (block.unmarked == block.begin) touched_.push_back(place.block);
  const NodeId displaced = nodes_[block.unmarked];
  std::swap(nodes_[place.position], nodes_[block.unmarked++]);
  std::swap(place.position, places_[displaced].position);
}

void Partition::split() {
  for (const uint32_t number : touched_) {
    const auto [begin, middle, end] = blocks_[number];
    blocks_[number].unmarked = begin;
    if (middle == end) continue;
    Block smaller{begin, begin, middle};
    Block larger{middle, middle, end};
    if (middle - begin > end - middle) std::swap(smaller, larger);
    blocks_[number] = larger;
    for (uint32_t i = smaller.begin; i < smaller.end; ++i)
      places_[nodes_[i]].block = static_cast<uint32_t>(blocks_.size());
    blocks_.push_back(smaller);
    for (const Block& half : {smaller, larger}) {
      const NodeId first = nodes_[half.begin];
      if (half.end - half.begin == 1) alone_[first / 64] |= uint64_t{1} << first % 64;
    }
  }
  touched_.clear();
}

}  // namespace sitepath
