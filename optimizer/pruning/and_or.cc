// The AND/OR graph is not built as such: its OR nodes are the states of the products, and its AND
// nodes the pairs of a state and a variable. It differs from the paper's in two ways.
//
// The paper keeps (s, x) only if every condition on x reaches s, which loses a page that two
// conditions reach in different states. Here the others need only reach a state that overlaps s.
//
// The paper's greatest fixed point lets the nodes on a loop support each other with no path from a
// start. Here each round finds afresh what the starts reach, among what the last round kept.
#include "optimizer/pruning/and_or.h"

#include "base/bounds.h"

namespace sitepath {

BlockStates by_and_or_graph(Pruner& pruner, const Block& block, const BlockStart& start) {
  const ResolvedQuery& query = pruner.query();
  std::vector<NodeSet> allowed = start.allowed;
  BlockStates states{std::vector<NodeSet>(allowed.size()),
                     std::vector<BlockStates::Ends>(block.paths.size())};
  for (bool narrowed = true; narrowed;) {
    note_work(allowed.size());
    for (size_t variable = 0; variable < allowed.size(); ++variable)
      states.of_variable[variable] = start.seeds[variable].value_or(NodeSet()) & allowed[variable];
    for (BlockStates::Ends& ends : states.of_path) ends = {};
    for (bool grew = true; grew;) {
      grew = false;
      for (size_t i = 0; i < block.paths.size(); ++i) {
        const PathCondition& path = query.paths[block.paths[i]];
        auto& [from, to] = states.of_path[i];
        if (from == states.of_variable[path.source]) continue;
        from = states.of_variable[path.source];
        to = pruner.product(block.paths[i]).ends(from) & allowed[path.target];
        states.of_variable[path.target] |= to;
        grew = true;
      }
    }

    for (size_t variable = 0; variable < allowed.size(); ++variable) {
      const std::optional<NodeSet>& seed = start.seeds[variable];
      if (seed) allowed[variable] &= states_meeting(pruner.schema(), *seed & allowed[variable]);
    }
    for (size_t i = 0; i < block.paths.size(); ++i)
      allowed[query.paths[block.paths[i]].target] &=
          states_meeting(pruner.schema(), states.of_path[i].to);
    narrowed = false;
    for (size_t variable = 0; variable < allowed.size(); ++variable)
      narrowed = narrowed || !states.of_variable[variable].within(allowed[variable]);
  }
  return states;
}

}  // namespace sitepath
