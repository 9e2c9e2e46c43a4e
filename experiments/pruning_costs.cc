#include <cmath>
#include <limits>

#include "base/stopwatch.h"
#include "experiments/experiments.h"
#include "experiments/park_chung.h"
#include "optimizer/explanation.h"
#include "optimizer/pruning/bindings.h"
#include "optimizer/pruning/two_phase.h"
#include "query/parser.h"

namespace sitepath {
namespace {

constexpr int kBranches = 15;
constexpr uint64_t kNoLimit = std::numeric_limits<uint64_t>::max();

struct Effort {
  uint64_t steps;
  uint64_t bindings;
  double milliseconds;
};

Effort prune(const Site& site, const std::string& text, Pruner::Method method) {
  const ResolvedQuery query = resolve(parse_query(text), site.graph.alphabet, &site.graph);
  std::vector<Automaton> paths;
  for (const PathCondition& path : query.paths) paths.push_back(path.automaton);
  const Stopwatch clock;
  Budget budget(kNoLimit);
  Pruner pruner(site.schemas[0], query, paths, {}, budget);
  pruner.prune(method);
  return {budget.spent(), pruner.bindings_checked(), std::round(clock.milliseconds() * 100) / 100};
}

void add_row(Table& table, const PruningCase& each, int branches) {
  const Site site = site_with_schema(each.edges);
  const Effort checking = prune(site, each.query, by_checking_bindings);
  const Effort two_phase = prune(site, each.query, by_two_phases);
  table.add(each.name, branches, checking.bindings, checking.steps, two_phase.steps,
            checking.milliseconds, two_phase.milliseconds);
}

ExperimentResult pruning_result(std::string name, std::string title, std::string published) {
  return {std::move(name),
          std::move(title),
          std::move(published),
          Table({"query", "branches", "bindings_checked", "post_steps", "two_phase_steps",
                 "post_ms", "two_phase_ms"}),
          2,
          {"post_steps", "two_phase_steps"}};
}

}  // namespace

ExperimentResult figure_7() {
  ExperimentResult result =
      pruning_result("park-chung-7", "Park and Chung, Fig. 7: linear queries",
                     "Published, as a chart: post-processing grows exponentially with the "
                     "conditions; two phases stay under 100 ms.");
  for (const int branches : {5, 10, kBranches}) {
    for (const PruningCase& each : park_chung_cases(branches)) {
      if (each.name.starts_with("Ql")) add_row(result.table, each, branches);
    }
  }
  return result;
}

ExperimentResult figure_8() {
  ExperimentResult result =
      pruning_result("park-chung-8", "Park and Chung, Fig. 8: branching and cyclic queries",
                     "Published, as a chart: post-processing grows exponentially towards Qb0 and "
                     "Qj4, and wins on Qj1 (71 ms to 90); "
                     "two phases stay under 2,854 ms.");
  for (const PruningCase& each : park_chung_cases(kBranches)) {
    if (!each.name.starts_with("Ql")) add_row(result.table, each, kBranches);
  }
  return result;
}

ExperimentResult table_4() {
  Table table({"query", "same", "published", "ours"});
  for (const PruningCase& each : park_chung_cases(kBranches)) {
    const std::string ours = explain(site_with_schema(each.edges), each.query,
                                     {.technique = Technique::kTwoPhase, .budget = kNoLimit})
                                 .pruned;
    table.add(each.name, ours == each.published_two_phase, each.published_two_phase, ours);
  }
  return {"park-chung-table-4", "Park and Chung, Table 4: the queries after two-phase pruning",
          "Their e[1][2] is written e1_2.", std::move(table)};
}

}  // namespace sitepath
