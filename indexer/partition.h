// A partition of the nodes that can be refined in time proportional to the nodes marked (Valmari's
// refinable partition). Of the two halves of a split block, the smaller gets the new number.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/ids.h"

namespace sitepath {

class Partition {
 public:
  // One block.
  explicit Partition(size_t nodes);

  size_t size() const { return blocks_.size(); }
  uint32_t block_of(NodeId node) const { return places_[node].block; }
  std::span<const NodeId> members(size_t block) const {
    return std::span(nodes_).subspan(blocks_[block].begin,
                                     blocks_[block].end - blocks_[block].begin);
  }
  bool is_alone(NodeId node) const { return (alone_[node / 64] >> node % 64 & 1) != 0; }

  // At most once for each node between splits.
  void mark(NodeId node);
  // Parts the marked nodes of each block from the others.
  void split();

 private:
  struct Block {
    uint32_t begin;
    uint32_t unmarked;  // The marked nodes come first.
    uint32_t end;
  };
  struct Place {
    uint32_t block;
    uint32_t position;
  };

  std::vector<NodeId> nodes_;
  std::vector<Place> places_;
  std::vector<Block> blocks_;
  std::vector<uint32_t> touched_;
  std::vector<uint64_t> alone_;
};

}  // namespace sitepath
