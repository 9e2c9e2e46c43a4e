#include "optimizer/execution/grouping.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <ranges>

#include "base/bounds.h"
#include "base/sorted.h"
#include "optimizer/execution/rows.h"
#include "optimizer/execution/value_counter.h"

namespace sitepath {
namespace {

// A column of the answer, or a key of its order, with what it is sorted by.
struct Measure {
  const ResultColumn* column;
  bool is_descending = false;
  bool is_by_id = false;  // Pages and texts are numbered in their order, which spares reading them.
  std::vector<Value> values;  // By combination, or for a count(p) by group.

  bool is_of_group() const { return column->kind == Item::Kind::kGroupCount; }
};

class Grouper {
 public:
  Grouper(Solver& solver, std::optional<Bindings> bindings)
      : solver_(solver), query_(solver.plan().query), bindings_(std::move(bindings)) {
    const bool ids_decide = is_ordered_by_ids(query_);
    for (const ResultColumn& column : query_.columns) {
      const ColumnType type = query_.type_of(column);
      shown_.push_back(
          {&column, false,
           type == ColumnType::kPage || (type == ColumnType::kLinkText && ids_decide)});
    }
    for (const auto& [column, is_descending] : query_.order) {
      const ColumnType type = query_.type_of(column);
      keys_.push_back(
          {&column, is_descending, type == ColumnType::kPage || type == ColumnType::kLinkText});
    }
  }

  GroupedRows run(size_t kept) {
    find_combinations();
    for_each_measure([&](Measure& measure) { measure_combinations(measure); });
    form_groups();
    for_each_measure([&](Measure& measure) { measure_groups(measure); });
    return rows_of(first_groups(kept));
  }

 private:
  template <class Visit>
  void for_each_measure(const Visit& visit) {
    for (Measure& measure : shown_) visit(measure);
    for (Measure& measure : keys_) visit(measure);
  }

  size_t group_count() const { return starts_.size() - 1; }
  std::span<const uint32_t> members_of(size_t group) const {
    return std::span(members_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
  }
  uint32_t id_in(size_t combination, VariableId variable) const {
    return (*combinations_)[combination][slots_[variable]];
  }

  void find_combinations() {
    VariableSet wanted;
    for_each_measure([&](const Measure& measure) {
      const ResultColumn& column = *measure.column;
      if (column.kind == Item::Kind::kRowCount)
        key_variables_ |= VariableSet::of(query_.top.inner[column.block].shared);
      if (column.kind == Item::Kind::kValue) key_variables_.insert(column.variable);
      if (column.kind == Item::Kind::kGroupCount) wanted.insert(column.variable);
    });
    if (bindings_ && !solver_.propagate(*bindings_, wanted | key_variables_)) bindings_.reset();
    // Without key variables there is one combination, of nothing, whether or not there are matches.
    if (key_variables_.empty()) {
      combination_count_ = 1;
      return;
    }
    IdRows& rows = combinations_.emplace(solver_, key_variables_.members());
    slots_.resize(query_.variables.size());
    for (size_t slot = 0; slot < rows.variables().size(); ++slot)
      slots_[rows.variables()[slot]] = slot;
    const size_t bytes_each = sizeof(uint32_t) * (rows.variables().size() + 2) +
                              sizeof(Value) * (shown_.size() + keys_.size());
    const auto check_room = [&](size_t more) {
      check_memory((rows.size() + std::min(more, size_t{1} << 40)) * bytes_each);
    };
    if (bindings_) {
      solver_.solve(*bindings_, key_variables_, [&](const Bindings& solution) {
        rows.add(solution, std::numeric_limits<size_t>::max(), check_room);
        return true;
      });
    }
    rows.compact();
    combination_count_ = rows.size();
    require_addressable(combination_count_);
  }

  // A key that is also a column need not be worked out again.
  bool copy_from_column(Measure& measure) const {
    for (const Measure& other : shown_) {
      if (&other == &measure) return false;
      if (other.column->heading != measure.column->heading || other.is_by_id != measure.is_by_id)
        continue;
      measure.values = other.values;
      return true;
    }
    return false;
  }

  void measure_combinations(Measure& measure) {
    const ResultColumn& column = *measure.column;
    if (measure.is_of_group() || copy_from_column(measure)) return;
    measure.values.reserve(combination_count_);
    if (column.kind == Item::Kind::kRowCount)
      return count_for_each_combination(query_.top.inner[column.block], measure.values);
    for (size_t i = 0; i < combination_count_; ++i) {
      note_work();
      const uint32_t id = id_in(i, column.variable);
      measure.values.push_back(measure.is_by_id ? to_value(id) : shown_value(solver_, column, id));
    }
  }

  void count_for_each_combination(const Block& block, std::vector<Value>& counts) {
    ValueCounter counter(solver_, block);
    // Combinations that agree in the shared variables have the same count.
    const auto shared_ids = [&](uint32_t combination) {
      return block.shared | std::views::transform([=, this](VariableId variable) {
               return id_in(combination, variable);
             });
    };
    const auto precedes = [&](uint32_t a, uint32_t b) {
      note_work();
      return std::ranges::lexicographical_compare(shared_ids(a), shared_ids(b));
    };
    std::vector<uint32_t> order(combination_count_);
    std::iota(order.begin(), order.end(), 0);
    if (!std::ranges::is_sorted(order, precedes)) std::ranges::sort(order, precedes);
    counts.resize(combination_count_);
    for (size_t i = 0; i < order.size(); ++i) {
      const auto fix = [&](size_t, Bindings& bindings) {
        return fix_variables(counter, block.shared, order[i], bindings);
      };
      counts[order[i]] = i > 0 && !precedes(order[i - 1], order[i])
                             ? counts[order[i - 1]]
                             : to_value(counter.count(1, fix));
    }
  }

  bool fix_variables(const ValueCounter& counter, const std::vector<VariableId>& variables,
                     size_t combination, Bindings& bindings) const {
    return std::ranges::all_of(variables, [&](VariableId variable) {
      return counter.fix_value(bindings, variable, id_in(combination, variable));
    });
  }

  void form_groups() {
    const auto compare = [&](uint32_t a, uint32_t b) {
      note_work();
      std::partial_ordering order = std::partial_ordering::equivalent;
      for (size_t i = 0; i < shown_.size() && order == 0; ++i) {
        if (!shown_[i].is_of_group()) order = shown_[i].values[a] <=> shown_[i].values[b];
      }
      return order;
    };
    const auto precedes = [&](uint32_t a, uint32_t b) { return compare(a, b) < 0; };
    members_.resize(combination_count_);
    std::iota(members_.begin(), members_.end(), 0);
    if (!std::ranges::is_sorted(members_, precedes)) std::ranges::stable_sort(members_, precedes);
    for (size_t i = 1; i <= members_.size(); ++i) {
      if (i == members_.size() || compare(members_[i - 1], members_[i]) != 0) starts_.push_back(i);
    }
  }

  // Leaves one value for each group.
  void measure_groups(Measure& measure) {
    if (measure.is_of_group()) {
      if (!copy_from_column(measure))
        count_for_each_group(measure.column->variable, measure.values);
      return;
    }
    // A key that is not selected may have several values in a row, and takes the one that sorts
    // first.
    std::vector<Value> firsts;
    firsts.reserve(group_count());
    for (size_t group = 0; group < group_count(); ++group) {
      note_work(members_of(group).size());
      const auto [least, most] = std::ranges::minmax(
          members_of(group), {},
          [&](uint32_t member) -> const Value& { return measure.values[member]; });
      firsts.push_back(measure.values[measure.is_descending ? most : least]);
    }
    measure.values = std::move(firsts);
  }

  void count_for_each_group(VariableId counted, std::vector<Value>& counts) {
    const std::vector<VariableId> variables = key_variables_.members();
    std::optional<ValueCounter> counter;
    if (!key_variables_.contains(counted))
      counter.emplace(solver_, bindings_, key_variables_, counted);
    for (size_t group = 0; group < group_count(); ++group) {
      const std::span<const uint32_t> members = members_of(group);
      note_work(members.size());
      if (!counter) {
        counts.push_back(to_value(values_in(members, counted).size()));
      } else if (variables.size() == 1 && !query_.variables[variables[0]].is_text()) {
        // One search from all the pages of the group does for a search from each.
        counts.push_back(to_value(counter->count(1, [&](size_t, Bindings& bindings) {
          bindings.pages[variables[0]] = Domain(values_in(members, variables[0]));
          return true;
        })));
      } else {
        counts.push_back(to_value(counter->count(members.size(), [&](size_t i, Bindings& bindings) {
          return fix_variables(*counter, variables, members[i], bindings);
        })));
      }
    }
  }

  PageList values_in(std::span<const uint32_t> combinations, VariableId variable) const {
    PageList values;
    for (const uint32_t combination : combinations)
      values.emplace_back(id_in(combination, variable));
    sort_unique(values);
    return values;
  }

  // By the keys of the order, and then by the columns, as a query without an order is.
  std::vector<uint32_t> first_groups(size_t kept) const {
    const auto precedes = [&](uint32_t a, uint32_t b) {
      note_work();
      for (const std::vector<Measure>* measures : {&keys_, &shown_}) {
        for (const Measure& measure : *measures) {
          if (const std::partial_ordering order = measure.values[a] <=> measure.values[b];
              order != 0)
            return (order < 0) != measure.is_descending;
        }
      }
      return false;
    };
    std::vector<uint32_t> groups(group_count());
    std::iota(groups.begin(), groups.end(), 0);
    if (kept < groups.size()) {
      std::ranges::nth_element(groups, groups.begin() + static_cast<std::ptrdiff_t>(kept),
                               precedes);
      groups.resize(kept);
    }
    std::ranges::sort(groups, precedes);
    return groups;
  }

  GroupedRows rows_of(const std::vector<uint32_t>& groups) const {
    std::vector<std::string> names;
    for (const ResultColumn& column : query_.columns) names.push_back(column.heading);
    GroupedRows rows{Table(std::move(names), std::make_shared<Graph>(solver_.graph())),
                     group_count(), std::vector<PageList>(shown_.size())};
    const bool has_values =
        std::ranges::count(query_.columns, Item::Kind::kValue, &ResultColumn::kind) > 0;
    if (has_values) rows.variables = key_variables_.members();
    for (const uint32_t group : groups) {
      const uint32_t first = members_of(group)[0];
      for (size_t i = 0; i < shown_.size(); ++i) {
        const ResultColumn& column = *shown_[i].column;
        rows.table.append(shown_[i].is_by_id
                              ? shown_value(solver_, column, id_in(first, column.variable))
                              : shown_[i].values[group]);
        if (query_.type_of(column) == ColumnType::kPage)
          rows.pages[i].emplace_back(id_in(first, column.variable));
      }
      if (has_values)
        rows.ids.emplace_back((*combinations_)[first].begin(), (*combinations_)[first].end());
    }
    // Counts by themselves always give a row.
    if (!has_values && group_count() == 0) add_row_without_matches(rows);
    return rows;
  }

  // A count that shares no variable has its value whether or not the query has matches.
  void add_row_without_matches(GroupedRows& rows) const {
    rows.count = 1;
    for (const ResultColumn& column : query_.columns) {
      const bool stands_alone =
          column.kind == Item::Kind::kRowCount && query_.top.inner[column.block].shared.empty();
      rows.table.append(to_value(stands_alone
                                     ? ValueCounter(solver_, query_.top.inner[column.block])
                                           .count(1, [](size_t, Bindings&) { return true; })
                                     : 0));
    }
  }

  Solver& solver_;
  const ResolvedQuery& query_;
  std::optional<Bindings> bindings_;
  std::vector<Measure> shown_;
  std::vector<Measure> keys_;
  VariableSet key_variables_;
  std::vector<size_t> slots_;           // By variable: its place in a combination.
  std::optional<IdRows> combinations_;  // Nothing if there are no key variables.
  size_t combination_count_ = 0;
  std::vector<uint32_t> members_;  // The combinations, group by group.
  std::vector<size_t> starts_{0};  // Of each group in `members_`, and the end of the last.
};

}  // namespace

GroupedRows group_rows(Solver& solver, std::optional<Bindings> bindings, size_t kept) {
  GroupedRows rows = Grouper(solver, std::move(bindings)).run(kept);
  rows.table.truncate(kept);
  return rows;
}

}  // namespace sitepath
