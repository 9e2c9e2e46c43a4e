#include <deque>

#include "base/bounds.h"
#include "optimizer/execution/parts.h"
#include "optimizer/execution/rows.h"

namespace sitepath {
namespace {

// `first` is the first column of `rows`.
void list_by_solving(Solver& solver, Bindings bindings, const ResultColumn& first,
                     RowCollector& rows) {
  const VariableSet wanted = VariableSet::of(rows.variables());
  const auto add = [&](const Bindings& solution) {
    rows.add(solution);
    return true;
  };
  // Taking the pages of the first column in order finishes the rows in order, so that a limit can
  // stop the search.
  const bool gains = rows.is_limited() && (!bindings.goals.empty() || rows.variables().size() > 1);
  if (!gains || solver.plan().query.type_of(first) != ColumnType::kPage) {
    solver.solve(std::move(bindings), wanted, add);
    rows.flush();
    return;
  }
  const Domain pages = bindings.pages[first.variable];
  for (size_t i = 0; i < pages.size() && !rows.is_full(); ++i) {
    bindings.pages[first.variable] = Domain(PageList{pages[i]});
    solver.solve(bindings, wanted, add);
    rows.flush();
  }
}

// Goes through the combinations of the parts' sorted rows in the order of the whole query, in which
// the columns of different parts may alternate.
//
// It works like an odometer with a wheel for each column. A wheel stands on a run of rows of its
// part that agree in this column, inside the run of the part's previous wheel.
class Combinations {
 public:
  // No table may be empty.
  Combinations(const std::vector<Part>& parts, std::vector<Table> tables, size_t columns)
      : tables_(std::move(tables)), wheels_(columns) {
    for (size_t part = 0; part < parts.size(); ++part) {
      const std::vector<size_t>& own = parts[part].columns;
      for (size_t place = 0; place < own.size(); ++place)
        wheels_[own[place]] = {.part = part, .place = place, .outer = own[place - (place > 0)]};
    }
    rewind_from(0);
  }

  // For the last column of a part: the part's row in the present combination.
  size_t row_at(size_t column) const { return wheels_[column].begin; }

  // False if this was the last.
  bool advance() {
    for (size_t column = wheels_.size(); column-- > 0;) {
      Wheel& wheel = wheels_[column];
      if (wheel.end == outer_end(wheel)) continue;
      start_run(wheel, wheel.end);
      rewind_from(column + 1);
      return true;
    }
    return false;
  }

 private:
  struct Wheel {
    size_t part = 0;
    size_t place = 0;  // Among the columns of its part.
    size_t outer = 0;  // The part's previous wheel, unless `place` is 0.
    size_t begin = 0;
    size_t end = 0;
  };

  size_t outer_end(const Wheel& wheel) const {
    return wheel.place == 0 ? tables_[wheel.part].size() : wheels_[wheel.outer].end;
  }

  void start_run(Wheel& wheel, size_t row) {
    const Table& table = tables_[wheel.part];
    const size_t last = outer_end(wheel);
    wheel.begin = row;
    wheel.end = row + 1;
    while (wheel.end < last && table[wheel.end][wheel.place] == table[row][wheel.place])
      ++wheel.end;
    note_work(wheel.end - row);
  }

  void rewind_from(size_t column) {
    for (Wheel& wheel : std::span(wheels_).subspan(column))
      start_run(wheel, wheel.place == 0 ? 0 : wheels_[wheel.outer].begin);
  }

  std::vector<Table> tables_;  // By part.
  std::vector<Wheel> wheels_;  // By column.
};

// The first n rows of the query are made of the first n rows of each part.
void list_by_combining(Solver& solver, const Bindings& bindings, const std::vector<Part>& parts,
                       RowCollector& rows) {
  const ResolvedQuery& query = solver.plan().query;
  std::deque<RowCollector> of_part;
  std::vector<Table> tables;
  for (const Part& part : parts) {
    RowCollector& own = of_part.emplace_back(solver, part.columns, rows.limits());
    list_by_solving(solver, part.share_of(bindings), query.columns[part.columns[0]], own);
    if (own.count() == 0) return;
    tables.push_back(own.take_table());
  }
  Combinations combinations(parts, std::move(tables), query.columns.size());
  std::vector<uint32_t> ids(query.variables.size());
  size_t made = 0;
  do {
    for (size_t part = 0; part < parts.size(); ++part) {
      const std::span<const uint32_t> own =
          of_part[part].ids_of(combinations.row_at(parts[part].columns.back()));
      for (size_t slot = 0; slot < own.size(); ++slot)
        ids[of_part[part].variables()[slot]] = own[slot];
    }
    rows.add_row(ids);
  } while (++made < rows.limits().counted && combinations.advance());
  rows.flush();
}

}  // namespace

void list_rows(Solver& solver, const Bindings& bindings, RowCollector& rows) {
  if (rows.is_full()) return;
  const ResolvedQuery& query = solver.plan().query;
  if (rows.is_limited()) {
    const std::vector<Part> parts = independent_parts(solver, bindings, all_columns(query));
    if (parts.size() > 1) return list_by_combining(solver, bindings, parts, rows);
  }
  list_by_solving(solver, bindings, query.columns[0], rows);
}

}  // namespace sitepath
