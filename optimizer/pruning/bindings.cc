#include "optimizer/pruning/bindings.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/sorted.h"
#include "optimizer/pruning/and_or.h"

namespace sitepath {

BlockStates by_checking_bindings(Pruner& pruner, const Block& block, const BlockStart& start) {
  const BlockStates coarse = by_and_or_graph(pruner, block, start);
  std::vector<VariableId> variables;
  for (const size_t index : block.paths)
    variables.insert(variables.end(),
                     {pruner.query().paths[index].source, pruner.query().paths[index].target});
  sort_unique(variables);

  BlockStates kept{coarse.of_variable, std::vector<BlockStates::Ends>(block.paths.size())};
  std::vector<std::vector<NodeId>> choices(start.seeds.size());
  for (const VariableId variable : variables)
    choices[variable] = std::exchange(kept.of_variable[variable], {}).members();
  if (std::ranges::any_of(variables,
                          [&](VariableId variable) { return choices[variable].empty(); }))
    return kept;

  // Where each condition leads from each state of its source.
  std::vector<std::vector<NodeSet>> ends(block.paths.size());
  for (size_t i = 0; i < block.paths.size(); ++i) {
    for (const NodeId from : choices[pruner.query().paths[block.paths[i]].source]) {
      ends[i].push_back(pruner.product(block.paths[i]).ends(NodeSet::of(std::array{from})) &
                        coarse.of_path[i].to);
    }
  }

  std::vector<size_t> chosen(choices.size(), 0);
  const auto state_of = [&](VariableId variable) {
    return NodeSet::of(std::array{choices[variable][chosen[variable]]});
  };
  const auto next_binding = [&] {
    return std::ranges::any_of(variables, [&](VariableId variable) {
      return (chosen[variable] = (chosen[variable] + 1) % choices[variable].size()) != 0;
    });
  };
  do {
    pruner.count_binding();
    std::vector<NodeSet> reached;
    for (size_t i = 0; i < block.paths.size() && (reached.empty() || !reached.back().empty());
         ++i) {
      const PathCondition& path = pruner.query().paths[block.paths[i]];
      reached.push_back(ends[i][chosen[path.source]] &
                        states_meeting(pruner.schema(), state_of(path.target)));
    }
    if (!reached.empty() && reached.back().empty()) continue;
    for (const VariableId variable : variables) kept.of_variable[variable] |= state_of(variable);
    for (size_t i = 0; i < block.paths.size(); ++i) {
      kept.of_path[i].from |= state_of(pruner.query().paths[block.paths[i]].source);
      kept.of_path[i].to |= reached[i];
    }
  } while (next_binding());
  return kept;
}

}  // namespace sitepath
