#include "optimizer/engine.h"

#include "base/stopwatch.h"
#include "optimizer/execution/grouping.h"
#include "optimizer/execution/rows.h"
#include "optimizer/execution/witness.h"
#include "optimizer/hints.h"

namespace sitepath {
namespace {

// How many rows the table gets at most, and how many are counted at most.
RowCollector::Limits limits_of(const QueryOptions& options, const ResolvedQuery& query) {
  const size_t all = query.limit.value_or(QueryOptions().limit);
  const size_t first = std::min(all, options.limit);
  return {.counted = options.counts_all ? all : first, .kept = options.count_only ? 0 : first};
}

// Nothing if the query has no solution.
std::optional<Bindings> enter_query(Solver& solver) {
  Bindings bindings = solver.unconstrained();
  const bool may_have_rows =
      solver.plan().remarks.why_empty.empty() && solver.enter(solver.plan().query.top, bindings);
  return may_have_rows ? std::optional(std::move(bindings)) : std::nullopt;
}

// `ids_of` gives the values of `variables` for a row.
template <class IdsOf>
void add_paths(const Graph& graph, std::span<const VariableId> variables, const IdsOf& ids_of,
               Answer& answer) {
  answer.paths.resize(answer.rows.size());
  if (answer.paths.empty() || variables.empty()) return;
  Meter meter;  // The links that it follows are not the plan's.
  WitnessFinder finder(answer.plan, graph, meter);
  for (size_t row = 0; row < answer.paths.size(); ++row)
    answer.paths[row] = finder.paths_for(variables, ids_of(row));
}

void add_plain_rows(const QueryOptions& options, Solver& solver, Answer& answer) {
  const ResolvedQuery& query = solver.plan().query;
  const auto [counted, kept] = limits_of(options, query);
  RowCollector rows(solver, all_columns(query), {.counted = kept, .kept = kept});
  std::optional<Bindings> bindings = counted == 0 ? std::nullopt : enter_query(solver);
  if (bindings && solver.propagate(*bindings, VariableSet::of(rows.variables()))) {
    list_rows(solver, *bindings, rows);
    answer.count =
        rows.is_full() && counted > kept ? count_rows(solver, *bindings, counted) : rows.count();
  }
  answer.rows = rows.take_table();
  for (size_t column = 0; column < query.columns.size(); ++column)
    answer.pages.push_back(answer.types[column] == ColumnType::kPage ? rows.pages_in(column)
                                                                     : PageList());
  if (options.with_paths)
    add_paths(
        solver.graph(), rows.variables(), [&](size_t row) { return rows.ids_of(row); }, answer);
}

void add_grouped_rows(const QueryOptions& options, Solver& solver, Answer& answer) {
  const auto [counted, kept] = limits_of(options, solver.plan().query);
  GroupedRows rows = group_rows(solver, counted == 0 ? std::nullopt : enter_query(solver), kept);
  answer.count = std::min(rows.count, counted);
  answer.rows = std::move(rows.table);
  answer.pages = std::move(rows.pages);
  if (options.with_paths)
    add_paths(
        solver.graph(), rows.variables, [&](size_t row) { return std::span(rows.ids[row]); },
        answer);
}

Answer answer_to(const Site& site, std::string_view text, const QueryOptions& options) {
  const Graph& graph = site.graph;
  Meter meter;
  const Stopwatch clock;
  Answer answer{.plan = plan_query(site, text, options.plan)};
  const Plan& plan = answer.plan;
  const double plan_ms = clock.milliseconds();

  Solver solver(plan, graph, meter);
  for (const ResultColumn& column : plan.query.columns)
    answer.types.push_back(plan.query.type_of(column));
  (plan.query.needs_grouping() ? add_grouped_rows : add_plain_rows)(options, solver, answer);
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
