#include "optimizer/extents/direct_answer.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/sorted.h"
#include "optimizer/cost.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// Whether every path of the schema to each of these states is accepted.
bool must_accept(const ExtentRequest& request, const PageList& states, Meter& meter) {
  try {
    Budget budget(request.budget / 50);
    Traversal traversal(complement(request.path, ClassSet::of(request.schema.via.all()), budget),
                        {.links = &request.schema.edges, .meter = &meter});
    traversal.run(std::array{kRootState}, {.stop_at = [&](NodeId state) {
                    return std::ranges::binary_search(states, state);
                  }});
    return !traversal.stopped();
  } catch (const BudgetSpent&) {
    return false;
  }
}

}  // namespace

std::optional<Access> answer_from_extents(const ExtentRequest& request,
                                          uint64_t& schema_edges_read) {
  const Schema& schema = request.schema;
  Meter meter;
  Traversal traversal(request.path, {.links = &schema.edges, .meter = &meter});
  traversal.run(std::array{kRootState});
  const PageList ends = traversal.accepted();
  PageList inexact = ends;
  std::erase_if(inexact, [&](NodeId state) { return schema.exact[state] != 0; });
  const bool is_whole = !ends.empty() && (inexact.empty() || must_accept(request, inexact, meter));
  schema_edges_read += meter.followed_in(schema.edges);
  if (!is_whole) return std::nullopt;

  std::vector<ExtentStart> starts;
  Cost cost;
  for (const NodeId state : ends) {
    starts.push_back({state, StateId::none()});
    cost.steps += kStepsPerPage * static_cast<double>(schema.extents.length(state));
  }
  return access_from_extents(request, std::move(starts), Automaton(), cost,
                             inexact.empty() ? "exact states" : "a cut at the accepting states");
}

std::optional<Access> flood_access(const Automaton& path, const Graph& graph) {
  if (!path.all_transitions([](const Transition& step) { return !step.mode.backward; }))
    return std::nullopt;
  Automaton probe = path;
  for (const StateId state : probe.ids()) {
    const Transition over_everything{graph.alphabet.link_classes(), state, {}};
    probe.states[state].accepting =
        path[state].accepting && contains(path[state].transitions, over_everything);
  }
  if (accepting_states(probe).empty()) return std::nullopt;
  const auto starts = [probe, accepting = accepting_states(path)](const Terrain& terrain) {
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
  };
  return Access{
      Technique::kExtents,
      "traverse until the last '*' is back at the roots, then take every page that they reach",
      {},
      empty_path(),
      starts};
}

}  // namespace sitepath
