#include "optimizer/extents/direct_answer.h"

#include <algorithm>
#include <array>

#include "base/error.h"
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

}  // namespace sitepath
