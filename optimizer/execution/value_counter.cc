#include "optimizer/execution/value_counter.h"

#include <array>

#include "base/bounds.h"
#include "base/sorted.h"

namespace sitepath {
namespace {

std::optional<Bindings> entered(Solver& solver, const Block& block) {
  Bindings bindings = solver.unconstrained();
  return solver.enter(block, bindings) ? std::optional(std::move(bindings)) : std::nullopt;
}

}  // namespace

ValueCounter::ValueCounter(Solver& solver, std::optional<Bindings> bindings,
                           const VariableSet& fixed, VariableId counted)
    : solver_(solver),
      prepared_(std::move(bindings)),
      counted_(counted),
      branches_(solver.graph().tree) {
  if (prepared_ && !solver.propagate(*prepared_, fixed | VariableSet::of(std::array{counted})))
    prepared_.reset();
  if (!prepared_ || prepared_->goals.size() != 1 || !solver.plan().counts_by_branches) return;
  const Route* route = prepared_->goals[0].route;
  if (route != nullptr && route->condition().target == counted)
    fewest_levels_ = levels_to_whole_branch(route->condition(), solver.graph().alphabet);
}

ValueCounter::ValueCounter(Solver& solver, const Block& block)
    : ValueCounter(solver, entered(solver, block), VariableSet::of(block.shared), block.counted) {}

bool ValueCounter::fix_value(Bindings& bindings, VariableId variable, uint32_t value) const {
  if (solver_.plan().query.variables[variable].is_text()) {
    bindings.texts[variable] = TextId(value);
    return true;
  }
  const bool is_candidate = bindings.pages[variable].contains(PageId(value));
  bindings.pages[variable] = Domain(PageList{PageId(value)});
  return is_candidate;
}

std::optional<size_t> ValueCounter::count_by_branch(const Bindings& bindings) {
  if (!fewest_levels_) return std::nullopt;
  const Domain& tops = bindings.pages[bindings.goals[0].route->condition().source];
  if (tops.size() != 1) return std::nullopt;
  const Domain& pages = bindings.pages[counted_];
  return branches_.count_below(tops[0], pages) +
         (*fewest_levels_ == 0 && pages.contains(tops[0]) ? 1 : 0);
}

size_t ValueCounter::count(size_t cases, const Fix& fix) {
  // Most counts have a single set, and then there is nothing to unite.
  std::optional<Domain> first;
  PageList others;
  size_t unite_at = 1024;
  const Solver::Emit gather = [&](const Bindings& solution) {
    Domain values = solver_.values_of(solution, counted_);
    if (!first) {
      first = std::move(values);
      return true;
    }
    note_work(values.size());
    for (size_t i = 0; i < values.size(); ++i) others.push_back(values[i]);
    if (others.size() > unite_at) {
      sort_unique(others);
      unite_at = std::max(unite_at, 2 * others.size());
    }
    return true;
  };
  for (size_t i = 0; prepared_ && i < cases; ++i) {
    note_work();
    Bindings bindings = *prepared_;
    if (!fix(i, bindings)) continue;
    if (const std::optional<size_t> size = cases == 1 ? count_by_branch(bindings) : std::nullopt)
      return *size;
    solver_.solve(std::move(bindings), VariableSet::of(std::array{counted_}), gather);
  }
  if (!first) return 0;
  sort_unique(others);
  return first->size() +
         std::ranges::count_if(others, [&](PageId value) { return !first->contains(value); });
}

}  // namespace sitepath
