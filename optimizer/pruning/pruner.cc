#include "optimizer/pruning/pruner.h"

#include <algorithm>
#include <array>

#include "base/bounds.h"

namespace sitepath {

Pruner::Pruner(const Schema& schema, const ResolvedQuery& query,
               const std::vector<Automaton>& paths, std::span<const PageList> word_hits,
               Budget& budget)
    : schema_(schema), query_(query), word_hits_(word_hits), budget_(budget) {
  for (const Automaton& path : paths) products_.emplace_back(schema, path, budget);
}

NodeSet Pruner::states_holding(std::span<const PageId> pages) const {
  const BitSet<PageId> wanted = BitSet<PageId>::of(pages);
  NodeSet states;
  for (const NodeId state : Ids<NodeId>(schema_.size())) {
    note_work(1 + schema_.extents.length(state));
    if (std::ranges::any_of(schema_.extents[state],
                            [&](PageId page) { return wanted.contains(page); }))
      states.insert(state);
  }
  return states;
}

BlockStart Pruner::start_of(const Block& block, const std::vector<NodeSet>& outer) const {
  const size_t count = query_.variables.size();
  const NodeSet unknown = NodeSet::of(std::array{unknown_state(schema_)});
  BlockStart start{std::vector<std::optional<NodeSet>>(count),
                   std::vector(count, NodeSet::first(schema_.size() + 1))};
  for (const size_t index : block.words) {
    start.allowed[query_.words[index].variable] &=
        word_hits_[index].empty() ? NodeSet() : states_holding(word_hits_[index]) | unknown;
  }
  for (const VariableId variable : block.shared) {
    if (!outer[variable].empty()) start.seeds[variable] = outer[variable];
  }
  BitSet<VariableId> targets;
  for (const size_t index : block.paths) {
    const PathCondition& path = query_.paths[index];
    targets.insert(path.target);
    if (!path.is_anchored()) continue;
    // Whatever lies beyond a page conforms from each state that holds the page, so any one will do.
    const NodeSet holders = path.is_rooted() ? NodeSet::of(std::array{kRootState})
                                             : states_holding(path.anchor) | unknown;
    start.seeds[path.source] = NodeSet::of(std::array{holders.front()});
  }

  // Variables that nothing leads to come first. What is still unreached then lies on or beyond a
  // cycle.
  BitSet<VariableId> reached;
  for (const bool on_cycle : {false, true}) {
    for (const size_t index : block.paths) {
      const VariableId source = query_.paths[index].source;
      if (reached.contains(source) ||
          (!on_cycle && targets.contains(source) && !start.seeds[source]))
        continue;
      if (!start.seeds[source]) start.seeds[source] = unknown;
      for (bool grew = reached.insert(source); grew;) {
        grew = std::ranges::any_of(block.paths, [&](size_t other) {
          return reached.contains(query_.paths[other].source) &&
                 reached.insert(query_.paths[other].target);
        });
      }
    }
  }
  return start;
}

void Pruner::prune_block(Method method, const Block& block, const std::vector<NodeSet>& outer,
                         std::vector<Product::Pruned>& pruned) {
  const BlockStates states = method(*this, block, start_of(block, outer));
  for (size_t i = 0; i < block.paths.size(); ++i)
    pruned[block.paths[i]] =
        products_[block.paths[i]].between(states.of_path[i].from, states.of_path[i].to);
  for (const Block& inner : block.inner) prune_block(method, inner, states.of_variable, pruned);
}

std::vector<Product::Pruned> Pruner::prune(Method method) {
  std::vector<Product::Pruned> pruned(products_.size());
  prune_block(method, query_.top, {}, pruned);
  return pruned;
}

uint64_t Pruner::schema_edges_read() const {
  NodeSet read;
  for (const Product& product : products_) read |= product.states_read();
  uint64_t edges = 0;
  for (const NodeId state : read.members()) edges += schema_.edges.out.length(state);
  return edges;
}

}  // namespace sitepath
