#include <algorithm>

#include "base/sorted.h"
#include "optimizer/candidates.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// The path, accepting only in the states of a last `*`.
Automaton up_to_last_star(const Automaton& path, const Graph& graph) {
  Automaton probe = path;
  for (const StateId state : probe.ids()) {
    const Transition over_everything{graph.alphabet.link_classes(), state, {}};
    probe.states[state].accepting =
        path[state].accepting && contains(path[state].transitions, over_everything);
  }
  return probe;
}

// `accepting` are the states in which the whole path accepts.
std::vector<Position> flooded_pages(const Automaton& probe, const StateSet& accepting,
                                    const Terrain& terrain) {
  const Column<PageFacts>& facts = terrain.graph->facts;
  size_t roots_left = terrain.graph->roots.size();
  Traversal traversal(probe, terrain);
  traversal.run(terrain.graph->roots.all(), {.stop_at = [&](PageId page) {
                  return facts[page].depth == 0 && --roots_left == 0;
                }});
  std::vector<Position> found;
  if (traversal.stopped()) {
    for (const PageId page : Ids<PageId>(facts.size())) {
      if (facts[page].depth != PageFacts::kNoDepth) found.push_back({page, StateId(0)});
    }
  } else {
    for (const Position position : traversal.reached()) {
      if (accepting.contains(position.state)) found.push_back({position.page, StateId(0)});
    }
  }
  return found;
}

// The links that the search looks at before the star is back at the roots. It must first find a
// link for each step before the star. If one link in 200 is of the rarest step's classes, that
// takes about 200 links, and the pages that those lead to are queued before the page that it finds.
// Then, if one page in 5 links to a root, about 5 more pages are read. Each of these pages may be
// read in every state.
double links_before_return(const Automaton& probe, const SizedQuery& query,
                           const CostModel::Start& start) {
  const Graph& graph = query.graph;
  const double pages = query.link_costs.pages();
  const double links = query.link_costs.links();
  double rarest = links;
  for (const Automaton::State& state : probe.states) {
    for (const Transition& step : state.transitions)
      rarest = std::min(rarest, static_cast<double>(graph.alphabet.links_in(step.classes)));
  }
  double links_to_root = links;
  for (const PageId root : graph.roots.all())
    links_to_root = std::min(links_to_root, static_cast<double>(graph.links.in.length(root)));
  // Without a link to a root there is no way back, and the whole traversal is made.
  if (links_to_root == 0 || rarest == 0) return links;
  const double queued =
      std::max(start.pages * start.degree, links / rarest) + pages / links_to_root;
  return std::min(links, queued * links / pages * static_cast<double>(probe.size()));
}

}  // namespace

Candidates flood_candidates(const SizedQuery& query) {
  Candidates candidates;
  for (const size_t index : query.used) {
    const PathCondition& condition = query.resolved.paths[index];
    const SizedPath& path = query.paths[index];
    if (!condition.is_rooted() || !condition.text_variables.empty() ||
        !path.automaton.all_transitions([](const Transition& step) { return !step.mode.backward; }))
      continue;
    const Automaton probe = up_to_last_star(path.automaton, query.graph);
    if (accepting_states(probe).empty()) continue;
    const double share =
        links_before_return(probe, query, path.start) / std::max(1.0, query.link_costs.links());
    // After that, every page is listed once as a start and once as an answer.
    const Cost cost{share * path.naive.cost.links,
                    share * path.naive.cost.steps + 2 * kStepsPerPage * query.link_costs.pages()};
    candidates.add(
        index,
        {Technique::kFlood,
         "traverse until the last '*' is back at the roots, then take every page that they reach",
         cost, empty_path(),
         [probe, accepting = accepting_states(path.automaton)](const Terrain& terrain) {
           return flooded_pages(probe, accepting, terrain);
         }});
  }
  return candidates;
}

}  // namespace sitepath
