#include "optimizer/execution/rows.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "base/bounds.h"

namespace sitepath {
namespace {

std::vector<std::string> headings(const ResolvedQuery& query, std::span<const size_t> columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const size_t column : columns) names.push_back(query.columns[column].heading);
  return names;
}

std::vector<VariableId> variables_of(const ResolvedQuery& query, std::span<const size_t> columns) {
  std::vector<VariableId> variables;
  VariableSet seen;
  for (const size_t column : columns) {
    if (seen.insert(query.columns[column].variable))
      variables.push_back(query.columns[column].variable);
  }
  return variables;
}

}  // namespace

std::vector<size_t> all_columns(const ResolvedQuery& query) {
  std::vector<size_t> columns(query.columns.size());
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

bool is_ordered_by_ids(const ResolvedQuery& query) {
  note_work(query.columns.size());
  VariableSet seen;
  return std::ranges::all_of(query.columns, [&](const ResultColumn& column) {
    const ColumnType type = query.type_of(column);
    return type == ColumnType::kCount || !seen.insert(column.variable) ||
           type != ColumnType::kField;
  });
}

Value shown_value(const Solver& solver, const ResultColumn& column, uint32_t id) {
  note_work();
  if (column.field != nullptr) return solver.fields().of(PageId(id), *column.field);
  return solver.plan().query.variables[column.variable].is_text() ? solver.spelling_of(TextId(id))
                                                                  : solver.graph().urls[id];
}

RowCollector::RowCollector(const Solver& solver, std::span<const size_t> columns,
                           const Limits& limits)
    : solver_(solver),
      query_(solver.plan().query),
      limits_(limits),
      ids_decide_(is_ordered_by_ids(query_)),
      pending_(solver, variables_of(query_, columns)),
      table_(headings(query_, columns), std::make_shared<Graph>(solver.graph())) {
  for (const size_t column : columns) {
    note_work(variables().size());
    const VariableId variable = columns_.emplace_back(&query_.columns[column])->variable;
    slot_of_column_.push_back(std::ranges::find(variables(), variable) - variables().begin());
  }
}

void RowCollector::check_room_for(size_t more_rows) const {
  const size_t id_bytes = 3 * sizeof(uint32_t) * variables().size() + 2 * sizeof(size_t);
  const size_t row_bytes = sizeof(Value) * columns_.size();
  const size_t rows = table_.size() + pending_.size() + std::min(more_rows, size_t{1} << 40);
  check_memory(rows * id_bytes + std::min(rows, limits_.kept) * row_bytes);
}

void RowCollector::add(const Bindings& solution) {
  // Combinations come in ascending order, so none past the limit can be among the first rows.
  pending_.add(solution, ids_decide_ ? limits_.counted : std::numeric_limits<size_t>::max(),
               [this](size_t rows) { check_room_for(rows); });
}

Value RowCollector::cell(IdRows::Row ids, size_t column) const {
  return shown_value(solver_, *columns_[column], ids[slot_of_column_[column]]);
}

PageList RowCollector::pages_in(size_t column) const {
  assert(query_.type_of(*columns_[column]) == ColumnType::kPage);
  PageList pages(kept_ids_.size() / variables().size());
  for (size_t row = 0; row < pages.size(); ++row)
    pages[row] = PageId(ids_of(row)[slot_of_column_[column]]);
  return pages;
}

void RowCollector::order_by_values() {
  pending_.sort_by([&](IdRows::Row a, IdRows::Row b) {
    std::partial_ordering order = std::partial_ordering::equivalent;
    for (size_t column = 0; column < columns_.size() && order == 0; ++column)
      order = cell(a, column) <=> cell(b, column);
    return order;
  });
}

void RowCollector::flush() {
  pending_.compact();
  if (!ids_decide_) order_by_values();
  const size_t rows = std::min(pending_.size(), limits_.counted - count_);
  const size_t kept = std::min(rows, limits_.kept - table_.size());
  if (count_ == 0) {
    table_.reserve(kept);
    kept_ids_.reserve(kept * variables().size());
  }
  for (size_t row = 0; row < kept; ++row) {
    for (size_t column = 0; column < columns_.size(); ++column)
      table_.append(cell(pending_[row], column));
  }
  const std::span<const uint32_t> ids = pending_.ids_of_first(kept);
  kept_ids_.insert(kept_ids_.end(), ids.begin(), ids.end());
  count_ += rows;
  pending_.clear();
}

}  // namespace sitepath
