#include "indexer/index_lookup.h"

#include <map>

#include "base/bounds.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// From positions whose nodes lack an extent, back to the nearest positions whose nodes have one.
// These form a cut, so a search of the graph from their extents finds all that was dropped.
std::vector<Position> nearest_with_extents(std::vector<Position> open, const IndexLevel& level,
                                           const Traversal& traversal) {
  std::vector<Position> cut;
  if (open.empty()) return cut;
  const Automaton backwards = reverse(traversal.automaton());
  std::vector<BitSet<NodeId>> seen(backwards.size());
  while (!open.empty()) {
    const Position position = open.back();
    open.pop_back();
    note_work(1 + level.links.in.length(position.page));
    if (!seen[position.state].insert(position.page)) continue;
    if (!level.cuts[position.page].extent_dropped) {
      cut.push_back(position);
      continue;
    }
    level.links.for_each_in(position.page, [&](LinkId, NodeId source, ClassId link_class) {
      for (const Transition& step : backwards[position.state].transitions) {
        if (step.classes.contains(link_class) && traversal.has_reached({source, step.to}))
          open.push_back({source, step.to});
      }
    });
  }
  return cut;
}

// Calls found(source, page) for each answer, perhaps more than once.
template <class Found>
void look_up(const Index& index, size_t level_number, const Automaton& automaton,
             const Terrain& graph, const Found& found) {
  const IndexLevel& level = index.levels[level_number];
  const ClassSet via = ClassSet::of(index.via.all());
  const bool has_sources = !level.sources.empty();
  const auto for_each_entry = [&](NodeId node, const auto& visit) {
    size_t entry = level.extents.starts[node];
    const std::span<const PageId> extent = level.extents[node];
    graph.meter->tick(extent.size());
    for (const PageId page : extent) visit(has_sources ? level.sources[entry++] : PageId(0), page);
  };
  Traversal on_index(automaton,
                     {.links = &level.links, .meter = graph.meter, .link_classes = &via});
  on_index.run(level.roots.all());
  for (const NodeId node : on_index.accepted()) for_each_entry(node, found);
  if (!level.is_cut) return;

  std::vector<Position> unfinished;
  for (const Position position : on_index.reached()) {
    const NodeCuts cuts = level.cuts[position.page];
    const Automaton::State& state = automaton[position.state];
    if ((cuts.points_to_data && !state.transitions.empty()) ||
        (cuts.extent_dropped && state.accepting))
      unfinished.push_back(position);
  }
  std::map<PageId, std::vector<Position>> starts;
  for (const Position position : nearest_with_extents(std::move(unfinished), level, on_index)) {
    for_each_entry(position.page, [&](PageId source, PageId page) {
      starts[source].push_back({page, position.state});
    });
  }
  Traversal on_graph(automaton, graph);
  for (const auto& [source, positions] : starts) {
    on_graph.run_from(positions, {});
    for (const PageId page : on_graph.accepted()) found(source, page);
  }
}

}  // namespace

PageList look_up_pages(const Index& index, const Automaton& automaton, const Terrain& graph) {
  BitSet<PageId> pages;
  look_up(index, 0, automaton, graph, [&](PageId, PageId page) { pages.insert(page); });
  return pages.members();
}

Adjacency look_up_pairs(const Index& index, size_t level, const Automaton& automaton,
                        const Terrain& graph) {
  std::vector<Arc> pairs;
  look_up(index, level, automaton, graph, [&](PageId source, PageId page) {
    pairs.push_back({source, page, ClassId(0)});
  });
  return Adjacency::from(graph.links->node_count(), std::move(pairs));
}

}  // namespace sitepath
