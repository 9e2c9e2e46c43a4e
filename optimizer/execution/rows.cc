#include "optimizer/execution/rows.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <numeric>

#include "base/bounds.h"

namespace sitepath {
namespace {

constexpr size_t kFirstCompaction = size_t{1} << 20;

std::vector<std::string> headings(const ResolvedQuery& query, std::span<const size_t> columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const size_t column : columns) names.push_back(query.columns[column].heading);
  return names;
}

// Whether each variable is first shown as itself, and not by a field such as its title.
bool is_ordered_by_ids(const ResolvedQuery& query) {
  note_work(query.columns.size());
  VariableSet seen;
  return std::ranges::all_of(query.columns, [&](const ResultColumn& column) {
    return !seen.insert(column.variable) || query.type_of(column) != ColumnType::kField;
  });
}

// Rearranges rows of `width` ids into ascending order, without repeats. `compare` is three-way.
template <class Compare>
void sort_rows(std::vector<uint32_t>& rows, size_t width, const Compare& compare) {
  const auto row = [&](size_t i) {
    note_work();
    return std::span<const uint32_t>(rows).subspan(i * width, width);
  };
  std::vector<size_t> order(rows.size() / width);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](size_t a, size_t b) { return compare(row(a), row(b)) < 0; });
  order.erase(
      std::ranges::unique(order, [&](size_t a, size_t b) { return compare(row(a), row(b)) == 0; })
          .begin(),
      order.end());
  std::vector<uint32_t> sorted;
  sorted.reserve(order.size() * width);
  for (const size_t i : order) sorted.insert(sorted.end(), row(i).begin(), row(i).end());
  rows = std::move(sorted);
}

std::strong_ordering compare_ids(std::span<const uint32_t> a, std::span<const uint32_t> b) {
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
}

}  // namespace

std::vector<size_t> all_columns(const ResolvedQuery& query) {
  std::vector<size_t> columns(query.columns.size());
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

RowCollector::RowCollector(const Solver& solver, std::span<const size_t> columns,
                           const Limits& limits)
    : solver_(solver),
      query_(solver.plan().query),
      graph_(solver.graph()),
      fields_(solver.fields()),
      limits_(limits),
      ids_decide_(is_ordered_by_ids(query_)),
      compact_at_(kFirstCompaction),
      table_(headings(query_, columns), std::make_shared<Graph>(graph_)) {
  for (const size_t column : columns) {
    note_work(1 + variables_.size());
    const VariableId variable = columns_.emplace_back(&query_.columns[column])->variable;
    const auto slot =
        static_cast<size_t>(std::ranges::find(variables_, variable) - variables_.begin());
    slot_of_column_.push_back(slot);
    if (slot == variables_.size()) variables_.push_back(variable);
  }
}

void RowCollector::check_room_for(size_t more_rows) const {
  const size_t id_bytes = 3 * sizeof(uint32_t) * variables_.size() + 2 * sizeof(size_t);
  const size_t row_bytes = sizeof(Value) * columns_.size();
  const size_t rows = table_.size() + pending_count() + std::min(more_rows, size_t{1} << 40);
  check_memory(rows * id_bytes + std::min(rows, limits_.kept) * row_bytes);
}

void RowCollector::add(const Bindings& solution) {
  std::vector<Domain> values;
  size_t combinations = 1;
  for (const VariableId variable : variables_) {
    const TextId text = solution.texts[variable];
    const bool is_text = query_.variables[variable].is_text();

    values.push_back(!is_text               ? solution.pages[variable]
                     : text == kUnboundText ? solver_.every_text()
                                            : Domain(PageList{PageId(text)}));
    combinations =
        std::min<size_t>(combinations, std::numeric_limits<uint32_t>::max()) * values.back().size();
  }
  // Combinations come in ascending order, so none past the limit can be among the first rows.
  if (ids_decide_) combinations = std::min(combinations, limits_.counted);
  check_room_for(combinations);

  const size_t first = pending_count();
  std::vector<size_t> digits(values.size(), 0);
  for (size_t row = 0; row < combinations; ++row) {
    note_work(values.size());
    for (size_t slot = 0; slot < values.size(); ++slot)
      pending_.push_back(values[slot][digits[slot]]);
    for (size_t slot = values.size(); slot-- > 0 && ++digits[slot] == values[slot].size();)
      digits[slot] = 0;
  }
  if (combinations > 0) take_in_new_rows(first);
}

void RowCollector::add_row(std::span<const uint32_t> ids) {
  note_work(variables_.size());
  for (const VariableId variable : variables_) pending_.push_back(ids[variable]);
  take_in_new_rows(pending_count() - 1);
}

// The new rows must be in order among themselves.
void RowCollector::take_in_new_rows(size_t first_new_row) {
  if (first_new_row > 0 &&
      compare_ids(pending_row(first_new_row - 1), pending_row(first_new_row)) >= 0)
    pending_is_sorted_ = false;
  if (pending_.size() > compact_at_) compact();
}

void RowCollector::compact() {
  if (!pending_is_sorted_) sort_rows(pending_, variables_.size(), compare_ids);
  pending_is_sorted_ = true;
  compact_at_ = std::max(kFirstCompaction, 2 * pending_.size());
}

Value RowCollector::cell(std::span<const uint32_t> ids, size_t column) const {
  note_work();
  const uint32_t id = ids[slot_of_column_[column]];
  const ResultColumn& source = *columns_[column];
  if (source.field) return fields_.of(PageId(id), *source.field);
  return query_.variables[source.variable].is_text() ? solver_.spelling_of(TextId(id))
                                                     : graph_.urls[id];
}

PageList RowCollector::pages_in(size_t column) const {
  assert(query_.type_of(*columns_[column]) == ColumnType::kPage);
  PageList pages(kept_ids_.size() / variables_.size());
  for (size_t row = 0; row < pages.size(); ++row)
    pages[row] = PageId(ids_of(row)[slot_of_column_[column]]);
  return pages;
}

void RowCollector::order_by_values() {
  sort_rows(pending_, variables_.size(),
            [&](std::span<const uint32_t> a, std::span<const uint32_t> b) {
              std::partial_ordering order = std::partial_ordering::equivalent;
              for (size_t column = 0; column < columns_.size() && order == 0; ++column)
                order = cell(a, column) <=> cell(b, column);
              return order;
            });
}

void RowCollector::flush() {
  compact();
  if (!ids_decide_) order_by_values();
  const size_t rows = std::min(pending_count(), limits_.counted - count_);
  const size_t kept = std::min(rows, limits_.kept - table_.size());
  if (count_ == 0) table_.reserve(kept);
  for (size_t row = 0; row < kept; ++row) {
    for (size_t column = 0; column < columns_.size(); ++column)
      table_.append(cell(pending_row(row), column));
  }
  pending_.resize(kept * variables_.size());
  kept_ids_.insert(kept_ids_.end(), pending_.begin(), pending_.end());
  count_ += rows;
  pending_.clear();
}

}  // namespace sitepath
