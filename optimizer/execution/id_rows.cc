#include "optimizer/execution/id_rows.h"

#include <cassert>
#include <limits>

namespace sitepath {
namespace {

constexpr size_t kFirstCompaction = size_t{1} << 20;

std::strong_ordering compare_ids(IdRows::Row a, IdRows::Row b) {
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
}

}  // namespace

IdRows::IdRows(const Solver& solver, std::vector<VariableId> variables)
    : solver_(solver), variables_(std::move(variables)), compact_at_(kFirstCompaction) {
  assert(!variables_.empty());
}

void IdRows::add(const Bindings& solution, size_t most,
                 const std::function<void(size_t)>& check_room) {
  std::vector<Domain> values;
  size_t combinations = 1;
  for (const VariableId variable : variables_) {
    values.push_back(solver_.values_of(solution, variable));
    combinations =
        std::min<size_t>(combinations, std::numeric_limits<uint32_t>::max()) * values.back().size();
  }
  combinations = std::min(combinations, most);
  check_room(combinations);

  const size_t first = size();
  std::vector<size_t> digits(values.size(), 0);
  for (size_t row = 0; row < combinations; ++row) {
    note_work(values.size());
    for (size_t slot = 0; slot < values.size(); ++slot) ids_.push_back(values[slot][digits[slot]]);
    for (size_t slot = values.size(); slot-- > 0 && ++digits[slot] == values[slot].size();)
      digits[slot] = 0;
  }
  if (combinations > 0) take_in_new_rows(first);
}

void IdRows::add_row(Row ids) {
  note_work(variables_.size());
  for (const VariableId variable : variables_) ids_.push_back(ids[variable]);
  take_in_new_rows(size() - 1);
}

// The new rows must be in order among themselves.
void IdRows::take_in_new_rows(size_t first_new_row) {
  if (first_new_row > 0 && compare_ids((*this)[first_new_row - 1], (*this)[first_new_row]) >= 0)
    is_sorted_ = false;
  if (ids_.size() > compact_at_) compact();
}

void IdRows::compact() {
  if (!is_sorted_) sort_by(compare_ids);
  is_sorted_ = true;
  compact_at_ = std::max(kFirstCompaction, 2 * ids_.size());
}

void IdRows::keep(const std::vector<size_t>& rows) {
  std::vector<uint32_t> kept;
  kept.reserve(rows.size() * variables_.size());
  for (const size_t row : rows) kept.insert(kept.end(), (*this)[row].begin(), (*this)[row].end());
  ids_ = std::move(kept);
  is_sorted_ = false;
}

}  // namespace sitepath
