#include "experiments/ideal_pruning.h"

#include "query/automaton_ops.h"
#include "query/traversal.h"

namespace sitepath {

// A pair of a page and a state is useful if the anchor reaches it and it reaches an answer. A link
// counts if a step takes it from one useful pair to another.
uint64_t links_on_paths_to_answers(const PathCondition& path, const Graph& graph) {
  Meter meter;
  const Terrain terrain = Terrain::of(graph, meter);
  Traversal forward(path.automaton, terrain);
  forward.run(path.anchor);
  std::vector<Position> ends;
  for (const Position position : forward.reached()) {
    if (path.automaton[position.state].accepting) ends.push_back(position);
  }
  Traversal useful(reverse(path.automaton), terrain);
  useful.run_from(ends, {.within = &forward});

  BitSet<LinkId> links;
  for (const Position from : useful.reached()) {
    for (const Transition& step : path.automaton[from.state].transitions) {
      const Adjacency& edges = terrain.edges_for(step);
      const auto visit = [&](LinkId edge, PageId page, ClassId link_class) {
        const LinkId link(edge + terrain.first_id_in(edges));
        if (step.classes.contains(link_class) && useful.has_reached({page, step.to}) &&
            mode_allows(step.mode, terrain, link, {}))
          links.insert(link);
      };
      step.mode.backward ? edges.for_each_in(from.page, visit)
                         : edges.for_each_out(from.page, visit);
    }
  }
  return links.count();
}

}  // namespace sitepath
