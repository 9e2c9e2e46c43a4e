#include <algorithm>
#include <limits>
#include <map>

#include "base/bounds.h"
#include "base/error.h"
#include "base/wording.h"
#include "optimizer/execution/parts.h"
#include "optimizer/execution/rows.h"

namespace sitepath {
namespace {

// Every function here gives the count or `most`, whichever is less, and `most` is never 0.
class RowCounter {
 public:
  explicit RowCounter(Solver& solver) : solver_(solver), query_(solver.plan().query) {
    for (const ResultColumn& column : query_.columns) {
      if (query_.type_of(column) == ColumnType::kPage) shown_by_url_.insert(column.variable);
    }
  }

  size_t count(const Bindings& bindings, std::span<const size_t> columns, size_t most,
               bool is_outermost) {
    std::vector<Part> parts = independent_parts(solver_, bindings, columns);
    size_t product = 1;
    for (const Part& part : parts) {
      // Once the product has reached `most`, a part need only show that it has a row.
      const size_t enough = (most + product - 1) / product;
      const size_t rows = count_part(bindings, part, enough, is_outermost);
      if (rows == 0) return 0;
      product = rows >= enough ? most : product * rows;
    }
    return product;
  }

 private:
  size_t count_part(const Bindings& bindings, const Part& part, size_t most, bool is_outermost) {
    if (part.goals.empty()) {
      const VariableId only = part.selected.front();
      if (!solver_.is_open(bindings, only)) return 1;
      if (query_.variables[only].is_text()) return std::min(most, solver_.every_text().size());
      if (shown_by_url_.contains(only)) return std::min(most, bindings.pages[only].size());
    }
    const VariableId pivot = pivot_of(bindings, part, is_outermost);
    if (!pivot.exists()) return std::min(most, count_by_making(bindings, part));
    const Domain& pages = bindings.pages[pivot];
    size_t sum = 0;
    for (size_t i = 0; i < pages.size() && sum < most; ++i) {
      Bindings fixed = part.share_of(bindings);
      fixed.pages[pivot] = Domain(PageList{pages[i]});
      if (solver_.propagate(fixed, part.selected))
        sum += count(fixed, part.columns, most - sum, false);
    }
    return sum;
  }

  // The variable over whose pages to add up, if there is one.
  VariableId pivot_of(const Bindings& bindings, const Part& part, bool is_outermost) const {
    if (part.goals.empty()) return VariableId::none();
    if (part.open.within(shown_by_url_)) {
      return std::ranges::min(part.open.members(), {},
                              [&](VariableId variable) { return bindings.pages[variable].size(); });
    }
    // Here the solver may do better to try some other variable first. One pivot is still worth it,
    // since only the rows of one page need then be held at a time.
    const VariableId first = query_.columns[part.columns[0]].variable;
    return is_outermost && shown_by_url_.contains(first) ? first : VariableId::none();
  }

  size_t count_by_making(const Bindings& bindings, const Part& part) {
    const RowCollector::Limits none_kept{.counted = std::numeric_limits<size_t>::max(), .kept = 0};
    RowCollector& rows =
        collectors_.try_emplace(part.columns, solver_, part.columns, none_kept).first->second;
    const size_t before = rows.count();
    solver_.solve(part.share_of(bindings), part.selected, [&](const Bindings& solution) {
      rows.add(solution);
      return true;
    });
    rows.flush();
    return rows.count() - before;
  }

  Solver& solver_;
  const ResolvedQuery& query_;
  VariableSet shown_by_url_;
  std::map<std::vector<size_t>, RowCollector> collectors_;  // By columns.
};

}  // namespace

size_t count_rows(Solver& solver, const Bindings& bindings, size_t most) {
  // A count is written out as a signed number of 64 bits.
  constexpr size_t kTooMany = std::numeric_limits<int64_t>::max();
  if (most == 0) return 0;
  const size_t count = RowCounter(solver).count(bindings, all_columns(solver.plan().query),
                                                std::min(most, kTooMany), true);
  if (count == kTooMany)
    throw Unfinished("the query has too many rows to count: at least {}; narrow it, or add --limit",
                     with_commas(kTooMany));
  return count;
}

}  // namespace sitepath
