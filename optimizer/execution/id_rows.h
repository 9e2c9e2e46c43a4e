// Rows of ids, one for each of some variables, as the solver finds them: in any order, and with
// repeats until they are compacted.
#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "base/bounds.h"
#include "optimizer/execution/solver.h"

namespace sitepath {

class IdRows {
 public:
  using Row = std::span<const uint32_t>;

  // There must be at least one variable.
  IdRows(const Solver& solver, std::vector<VariableId> variables);

  const std::vector<VariableId>& variables() const { return variables_; }
  size_t size() const { return ids_.size() / variables_.size(); }
  Row operator[](size_t row) const {
    return Row(ids_).subspan(row * variables_.size(), variables_.size());
  }

  // The ids of so many rows, end to end.
  std::span<const uint32_t> ids_of_first(size_t rows) const {
    return Row(ids_).first(rows * variables_.size());
  }

  // Adds the combinations of the variables' values in ascending order, up to `most` of them.
  // `check_room` is told their number first, and throws if they would not fit.
  void add(const Bindings& solution, size_t most, const std::function<void(size_t)>& check_room);
  // Adds one row, from a page or a text for each VariableId.
  void add_row(Row ids);

  // Sorts the rows by their ids, and drops repeats.
  void compact();
  // The same by a three-way comparison. Of the rows that it holds equal, the first stays.
  template <class Compare>
  void sort_by(const Compare& compare) {
    const auto three_way = [&](size_t a, size_t b) {
      note_work();
      return compare((*this)[a], (*this)[b]);
    };
    std::vector<size_t> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](size_t a, size_t b) { return three_way(a, b) < 0; });
    order.erase(std::ranges::unique(order, [&](size_t a, size_t b) { return three_way(a, b) == 0; })
                    .begin(),
                order.end());
    keep(order);
  }

  void clear() {
    ids_.clear();
    is_sorted_ = true;
  }

 private:
  void keep(const std::vector<size_t>& rows);
  void take_in_new_rows(size_t first_new_row);

  const Solver& solver_;
  std::vector<VariableId> variables_;
  std::vector<uint32_t> ids_;
  bool is_sorted_ = true;
  size_t compact_at_;
};

}  // namespace sitepath
