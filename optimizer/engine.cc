#include "optimizer/engine.h"

#include "base/stopwatch.h"
#include "optimizer/execution/counting.h"
#include "optimizer/execution/listing.h"
#include "optimizer/execution/rows.h"
#include "optimizer/execution/witness.h"
#include "optimizer/hints.h"

namespace sitepath {
namespace {

// Fills `rows`, unless only a count is wanted, and returns the count.
size_t find_rows(const QueryOptions& options, Solver& solver, RowCollector& rows) {
  const Plan& plan = solver.plan();
  const size_t most_counted = options.counts_all ? QueryOptions().limit : options.limit;
  Bindings bindings = solver.unconstrained();
  if (!plan.remarks.why_empty.empty() || most_counted == 0 ||
      !solver.enter(plan.query.top, bindings) ||
      !solver.propagate(bindings, VariableSet::of(rows.variables())))
    return 0;
  if (!options.count_only) {
    list_rows(solver, bindings, rows);
    if (!options.counts_all || !rows.is_full()) return rows.count();
  }
  return count_rows(solver, bindings, most_counted);
}

Answer answer_to(const Site& site, std::string_view text, const QueryOptions& options) {
  const Graph& graph = site.graph;
  Meter meter;
  const Stopwatch clock;
  Answer answer{.plan = plan_query(site, text, options.plan)};
  const Plan& plan = answer.plan;
  const double plan_ms = clock.milliseconds();

  Solver solver(plan, graph, meter);
  RowCollector rows(solver, all_columns(plan.query),
                    {.counted = options.limit, .kept = options.limit});
  answer.count = find_rows(options, solver, rows);
  answer.rows = rows.take_table();
  for (size_t column = 0; column < plan.query.columns.size(); ++column) {
    answer.types.push_back(plan.query.type_of(plan.query.columns[column]));
    answer.pages.push_back(answer.types.back() == ColumnType::kPage ? rows.pages_in(column)
                                                                    : PageList());
  }
  if (options.with_paths && answer.rows.size() > 0) {
    Meter path_meter;  // The links that it follows are not the plan's.
    WitnessFinder finder(plan, graph, path_meter);
    for (size_t row = 0; row < answer.rows.size(); ++row)
      answer.paths.push_back(finder.paths_for(rows.variables(), rows.ids_of(row)));
  }
  const uint64_t edges = meter.followed_in(graph.links) + meter.followed_in(graph.tree.edges);
  answer.stats = {plan.technique(), edges,
                  meter.followed_anywhere() - edges + plan.remarks.schema_edges, plan_ms,
                  clock.milliseconds() - plan_ms};
  for (size_t path = 0; path < plan.paths.size(); ++path)
    answer.work.push_back(solver.route(path).work());
  answer.hints = hints_for(solver, answer.stats.edges);
  return answer;
}

}  // namespace

std::vector<size_t> Answer::page_columns() const {
  std::vector<size_t> positions;
  for (size_t column = 0; column < types.size(); ++column) {
    if (types[column] == ColumnType::kPage) positions.push_back(column);
  }
  return positions;
}

Answer run_query(const Site& site, std::string_view text, const QueryOptions& options) {
  return within(options.bounds(), [&] { return answer_to(site, text, options); });
}

}  // namespace sitepath
