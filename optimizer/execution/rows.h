// Gathers solutions as rows of ids, and turns them into sorted, distinct rows of values.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "base/table.h"
#include "optimizer/execution/solver.h"

namespace sitepath {

// The positions of all the columns of a query.
std::vector<size_t> all_columns(const ResolvedQuery& query);

class RowCollector {
 public:
  struct Limits {
    size_t counted;  // No more rows than this are needed.
    size_t kept;     // The table gets at most this many, the first in order.
  };

  // For these columns of the solver's query, which it sorts as the whole query would.
  RowCollector(const Solver& solver, std::span<const size_t> columns, const Limits& limits);

  // The selected variables, in the order of their first columns.
  const std::vector<VariableId>& variables() const { return variables_; }

  // Adds every combination of the selected variables' values.
  void add(const Bindings& solution);
  // Adds one row, from a page or a text for each VariableId.
  void add_row(std::span<const uint32_t> ids);

  // Finishes the rows added so far. All later ones must sort after them.
  void flush();

  const Limits& limits() const { return limits_; }
  bool is_limited() const { return limits_.counted != std::numeric_limits<size_t>::max(); }
  bool is_full() const { return count_ >= limits_.counted; }
  size_t count() const { return count_; }
  Table take_table() { return std::move(table_); }
  // For each row of the table, the value of each of variables().
  std::span<const uint32_t> ids_of(size_t row) const {
    return std::span(kept_ids_).subspan(row * variables_.size(), variables_.size());
  }

  // For each row of the table, the page in a column of type kPage.
  PageList pages_in(size_t column) const;

 private:
  void compact();
  void check_room_for(size_t more_rows) const;
  void take_in_new_rows(size_t first_new_row);
  Value cell(std::span<const uint32_t> ids, size_t column) const;
  std::span<const uint32_t> pending_row(size_t row) const {
    return std::span(pending_).subspan(row * variables_.size(), variables_.size());
  }
  size_t pending_count() const { return pending_.size() / variables_.size(); }
  void order_by_values();

  const Solver& solver_;
  const ResolvedQuery& query_;
  const Graph& graph_;
  PageFields fields_;
  std::vector<const ResultColumn*> columns_;
  Limits limits_;
  std::vector<VariableId> variables_;
  std::vector<size_t> slot_of_column_;
  // Whether rows of ids sort, and differ, exactly as their rows of values do.
  bool ids_decide_;

  std::vector<uint32_t> pending_;
  bool pending_is_sorted_ = true;
  size_t compact_at_;
  std::vector<uint32_t> kept_ids_;
  Table table_;
  size_t count_ = 0;
};

}  // namespace sitepath
