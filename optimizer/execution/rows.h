// Gathers solutions as rows of ids, and turns them into sorted, distinct rows of values.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "base/table.h"
#include "optimizer/execution/id_rows.h"
#include "optimizer/execution/solver.h"

namespace sitepath {

// The positions of all the columns of a query.
std::vector<size_t> all_columns(const ResolvedQuery& query);

// Whether each variable is first shown as itself, and not by a field such as its title. Rows of ids
// then sort, and differ, exactly as their rows of values do.
bool is_ordered_by_ids(const ResolvedQuery& query);

// What a column of a variable shows for one of its values.
Value shown_value(const Solver& solver, const ResultColumn& column, uint32_t id);

class RowCollector {
 public:
  struct Limits {
    size_t counted;  // No more rows than this are needed.
    size_t kept;     // The table gets at most this many, the first in order.
  };

  // For these columns of the solver's query, which it sorts as the whole query would.
  RowCollector(const Solver& solver, std::span<const size_t> columns, const Limits& limits);

  // The selected variables, in the order of their first columns.
  const std::vector<VariableId>& variables() const { return pending_.variables(); }

  // Adds every combination of the selected variables' values.
  void add(const Bindings& solution);
  // Adds one row, from a page or a text for each VariableId.
  void add_row(std::span<const uint32_t> ids) { pending_.add_row(ids); }

  // Finishes the rows added so far. All later ones must sort after them.
  void flush();

  const Limits& limits() const { return limits_; }
  bool is_limited() const { return limits_.counted != std::numeric_limits<size_t>::max(); }
  bool is_full() const { return count_ >= limits_.counted; }
  size_t count() const { return count_; }
  Table take_table() { return std::move(table_); }
  // For each row of the table, the value of each of variables().
  std::span<const uint32_t> ids_of(size_t row) const {
    return std::span(kept_ids_).subspan(row * variables().size(), variables().size());
  }

  // For each row of the table, the page in a column of type kPage.
  PageList pages_in(size_t column) const;

 private:
  void check_room_for(size_t more_rows) const;
  Value cell(IdRows::Row ids, size_t column) const;
  void order_by_values();

  const Solver& solver_;
  const ResolvedQuery& query_;
  std::vector<const ResultColumn*> columns_;
  Limits limits_;
  bool ids_decide_;
  IdRows pending_;
  std::vector<size_t> slot_of_column_;
  std::vector<uint32_t> kept_ids_;
  Table table_;
  size_t count_ = 0;
};

// Fills a RowCollector with the rows of a query. Under a limit it finds the first rows without
// making the others, where it can.

// The bindings must have been propagated for the selected variables, and `rows` must be new and
// have all the columns.
void list_rows(Solver& solver, const Bindings& bindings, RowCollector& rows);

// Counts the rows of a query without making them, where it can.
//
// Independent parts are counted one by one, and their counts multiplied. Within a part, the rows
// for different pages of a selected variable differ, so their counts are added; and with that
// variable fixed, the rest may fall into parts again. Rows are made only to tell which are
// distinct, as when a title is selected without its page.

// The number of rows, or `most` if that is less. The bindings must have been propagated for the
// selected variables. Throws Unfinished if the result would be 2^63 - 1 or more.
size_t count_rows(Solver& solver, const Bindings& bindings, size_t most);

}  // namespace sitepath
