// Paige and Tarjan's refinement, with a class on each link. Each link points to a counter of the
// links that have its target and class and come from the same block. When a block splits, only the
// smaller half is read: its links move to new counters. A target then has links from that half
// alone, from both halves or from the other alone, which the old counter tells without a look at
// the larger half.
#include <utility>

#include "indexer/equivalence.h"
#include "indexer/partition.h"

namespace sitepath {
namespace {

constexpr uint32_t kNoCounter = ~uint32_t{0};

class Refiner {
 public:
  explicit Refiner(const ForwardGraph& graph)
      : graph_(graph),
        partition_(graph.out.size()),
        counter_of_link_(graph.out.items.size(), kNoCounter),
        new_counter_(graph.out.size(), kNoCounter) {}

  Blocks run() {
    split_by(std::vector(partition_.members(0).begin(), partition_.members(0).end()));
    // That read every link, and no later split reads nearly as many.
    arrivals_.clear();
    for (const NodeId root : graph_.roots) partition_.mark(root);
    partition_.split();
    // Every block but the first was once the smaller half of a split.
    for (size_t block = 1; block < partition_.size(); ++block) split_by(partition_.members(block));

    Blocks blocks;
    std::vector<NodeId> numbers(partition_.size(), NodeId::none());
    for (const NodeId node : Ids<NodeId>(graph_.out.size())) {
      NodeId& number = numbers[partition_.block_of(node)];
      if (!number.exists()) number = NodeId(blocks.count++);
      blocks.of_node.push_back(number);
    }
    return blocks;
  }

 private:
  struct Arrival {
    LinkId link;
    NodeId target;
  };

  void split_by(std::span<const NodeId> sources) {
    for (size_t i = 0; i < sources.size(); ++i) {
      if (i + 8 < sources.size()) {
        __builtin_prefetch(&graph_.out.starts[sources[i + 8]]);
        __builtin_prefetch(graph_.out[sources[i + 4]].data());
      }
      const NodeId source = sources[i];
      uint32_t link = graph_.out.starts[source];
      for (const auto [target, link_class] : graph_.out[source]) {
        const LinkId id(link++);
        if (partition_.is_alone(target)) continue;
        if (link_class >= arrivals_.size()) arrivals_.resize(link_class + 1);
        if (arrivals_[link_class].empty()) arriving_classes_.push_back(link_class);
        arrivals_[link_class].push_back({id, target});
      }
    }
    for (const ClassId link_class : arriving_classes_) {
      split_by_class(arrivals_[link_class]);
      arrivals_[link_class].clear();
    }
    arriving_classes_.clear();
  }

  void split_by_class(const std::vector<Arrival>& arrivals) {
    for (const auto [link, target] : arrivals) {
      if (new_counter_[target] == kNoCounter) {
        new_counter_[target] = fresh_counter();
        partition_.mark(target);
      }
      ++counts_[new_counter_[target]];
      const uint32_t old = std::exchange(counter_of_link_[link], new_counter_[target]);
      if (old != kNoCounter && --counts_[old] == 0) {
        free_counters_.push_back(old);
        only_from_here_.push_back(target);
      }
    }
    partition_.split();
    for (const NodeId target : only_from_here_) partition_.mark(target);
    partition_.split();
    only_from_here_.clear();
    for (const Arrival& arrival : arrivals) new_counter_[arrival.target] = kNoCounter;
  }

  uint32_t fresh_counter() {
    if (free_counters_.empty()) {
      counts_.push_back(0);
      return static_cast<uint32_t>(counts_.size() - 1);
    }
    const uint32_t counter = free_counters_.back();
    free_counters_.pop_back();
    return counter;
  }

  const ForwardGraph& graph_;
  Partition partition_;
  std::vector<uint32_t> counter_of_link_;
  std::vector<uint32_t> counts_;
  std::vector<uint32_t> free_counters_;

  // Empty between splits.
  std::vector<uint32_t> new_counter_;           // By target.
  std::vector<std::vector<Arrival>> arrivals_;  // By class.
  std::vector<ClassId> arriving_classes_;
  std::vector<NodeId> only_from_here_;
};

}  // namespace

Blocks bisimulation_blocks(const ForwardGraph& graph) { return Refiner(graph).run(); }

}  // namespace sitepath
