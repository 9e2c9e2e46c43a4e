// The greatest fixed point, a row at a time: v is simulated only by nodes that, for each link into
// v, have a link of the same class from a node that simulates its source.
#include <map>
#include <utility>

#include "graph/bit_set.h"
#include "indexer/equivalence.h"

namespace sitepath {

Blocks simulation_blocks(const Adjacency& graph, std::span<const NodeId> roots, Budget& budget) {
  using NodeSet = BitSet<NodeId>;
  const size_t count = graph.node_count();
  budget.spend(count * count / 8);
  std::vector<NodeSet> simulators(count, NodeSet::first(count));
  for (const NodeId root : roots) simulators[root] = NodeSet::of(roots);

  NodeSet changed = NodeSet::first(count);
  while (!changed.empty()) {
    for (const NodeId source : std::exchange(changed, {}).members()) {
      std::map<ClassId, NodeSet> successors;
      graph.for_each_out(source,
                         [&](LinkId, NodeId, ClassId link_class) { successors[link_class]; });
      if (successors.empty()) continue;
      for (const NodeId simulator : simulators[source].members()) {
        budget.spend(1 + graph.out.length(simulator));
        graph.for_each_out(simulator, [&](LinkId, NodeId target, ClassId link_class) {
          if (const auto found = successors.find(link_class); found != successors.end())
            found->second.insert(target);
        });
      }
      graph.for_each_out(source, [&](LinkId, NodeId target, ClassId link_class) {
        if (simulators[target].within(successors[link_class])) return;
        simulators[target] &= successors[link_class];
        changed.insert(target);
      });
    }
  }

  // In a preorder, two nodes are equivalent exactly when the same nodes lie above them.
  Blocks blocks;
  std::map<NodeSet, NodeId> numbers;
  for (const NodeSet& above : simulators)
    blocks.of_node.push_back(numbers.try_emplace(above, numbers.size()).first->second);
  blocks.count = numbers.size();
  return blocks;
}

}  // namespace sitepath
