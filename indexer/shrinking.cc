#include "indexer/shrinking.h"

#include <algorithm>
#include <numeric>

namespace sitepath {
namespace {

// What a level cannot do without.
size_t least_entries(const IndexLevel& level) {
  size_t entries = level.roots.size();
  for (const NodeId root : level.roots.all()) entries += level.extents.length(root);
  return entries;
}

// The nodes that stay, in breadth-first order. Only the first `closed` keep their links.
struct Core {
  PageList nodes;
  std::vector<NodeId> numbers;  // By old node.
  size_t closed = 0;
  std::vector<Arc> arcs;
};

Core core_within(const IndexLevel& level, size_t room) {
  Core core{.numbers = std::vector(level.links.node_count(), NodeId::none())};
  const auto number = [&](NodeId node) {
    if (!core.numbers[node].exists()) {
      core.numbers[node] = NodeId(core.nodes.size());
      core.nodes.push_back(node);
    }
    return core.numbers[node];
  };
  for (const NodeId root : level.roots.all()) number(root);
  for (; core.closed < core.nodes.size(); ++core.closed) {
    const NodeId node = core.nodes[core.closed];
    const size_t used = core.nodes.size() - level.roots.size() + core.arcs.size();
    if (used + 2 * level.links.out.length(node) > room) break;
    level.links.for_each_out(node, [&](LinkId, NodeId target, ClassId link_class) {
      core.arcs.push_back({NodeId(core.closed), number(target), link_class});
    });
  }
  return core;
}

// `room` is what the level may use beyond least_entries().
IndexLevel shrunk(const IndexLevel& level, size_t room) {
  const size_t graph_entries = level.links.node_count() + level.links.link_count();
  Core core = core_within(level, graph_entries <= room ? 3 * graph_entries : room / 2);
  const size_t roots = level.roots.size();
  room -= core.nodes.size() - roots + core.arcs.size();

  std::vector<NodeCuts> cuts(core.nodes.size());
  std::vector<size_t> smallest_first(core.nodes.size() - roots);
  std::iota(smallest_first.begin(), smallest_first.end(), roots);
  const auto extent_size = [&](size_t node) { return level.extents.length(core.nodes[node]); };
  std::ranges::stable_sort(smallest_first, {}, extent_size);
  for (const size_t node : smallest_first) {
    cuts[node].extent_dropped = extent_size(node) > room;
    if (!cuts[node].extent_dropped) room -= extent_size(node);
  }

  ListsBuilder<PageId> extents;
  ListsBuilder<PageId> sources;
  for (size_t node = 0; node < core.nodes.size(); ++node) {
    const NodeId old = core.nodes[node];
    cuts[node].points_to_data = node >= core.closed && level.links.out.length(old) > 0;
    const size_t begin = level.extents.starts[old];
    const size_t end = cuts[node].extent_dropped ? begin : level.extents.starts[old + 1];
    extents.add(level.extents.items.slice(begin, end));
    if (!level.sources.empty()) sources.add(level.sources.slice(begin, end));
  }
  PageList new_roots;
  for (const NodeId root : Ids<NodeId>(roots)) new_roots.push_back(root);
  return {level.kind,
          level.from_every_page,
          true,
          Adjacency::from(core.nodes.size(), std::move(core.arcs)),
          Column(std::move(new_roots)),
          Column(std::move(cuts)),
          extents.finish(),
          sources.finish().items};
}

}  // namespace

bool shrink_to_fit(Index& index, size_t budget) {
  size_t total = 0;
  size_t least = 0;
  for (const IndexLevel& level : index.levels) {
    total += level.entries();
    least += least_entries(level);
  }
  if (total <= budget) return true;
  if (least > budget) return false;
  for (IndexLevel& level : index.levels) {
    const size_t optional_entries = level.entries() - least_entries(level);
    if (optional_entries > 0)
      level = shrunk(level, optional_entries * (budget - least) / (total - least));
  }
  return true;
}

}  // namespace sitepath
