#include <fmt/core.h>

#include "optimizer/planning.h"
#include "optimizer/pruning/pruner.h"

namespace sitepath {

void add_schema_candidates(Planning& planning) {
  if (planning.is_automatic()) return;
  for (const Schema& schema : planning.site.schemas) {
    if (!planning.options.schema.empty() && planning.options.schema != schema.name) continue;
    try {
      Budget budget(planning.options.budget);
      Pruner pruner(schema, planning.plan.query, planning.automata, planning.plan.word_hits,
                    budget);
      std::vector<Product::Pruned> pruned = pruner.prune(by_and_or_graph);
      planning.plan.schema_edges += pruner.schema_edges_read();
      for (const size_t path : planning.paths) {
        Cost cost;
        for (size_t state = 0; state < pruned[path].pairs.size(); ++state) {
          cost.links += pruned[path].pairs[state].schema_state == unknown_state(schema)
                            ? planning.costs.links()
                            : pruned[path].links[state];
        }
        planning.offer(
            path, {Technique::kPrune,
                   fmt::format("traverse the graph, pruned by the schema '{}'", schema.name), cost,
                   std::move(pruned[path].automaton)});
      }
    } catch (const BudgetSpent&) {
      planning.plan.notes.push_back(
          fmt::format("pruning by the schema '{}' went past the planning budget", schema.name));
    }
  }
}

}  // namespace sitepath
