#include "optimizer/execution/parts.h"

#include <cassert>
#include <numeric>

#include "base/bounds.h"

namespace sitepath {

std::vector<Part> independent_parts(const Solver& solver, const Bindings& bindings,
                                    std::span<const size_t> columns) {
  const ResolvedQuery& query = solver.plan().query;
  note_work(query.variables.size() + columns.size());
  // Variables that are tied together form a tree, whose root stands for them all.
  std::vector<size_t> parents(query.variables.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](size_t variable) {
    while (parents[variable] != variable) variable = parents[variable] = parents[parents[variable]];
    return variable;
  };
  std::vector<std::vector<VariableId>> open;
  open.reserve(bindings.goals.size());
  for (const Goal& goal : bindings.goals) {
    open.push_back(solver.open_variables(bindings, goal));
    assert(!open.back().empty());
    for (const VariableId variable : open.back()) {
      const size_t root = root_of(open.back()[0]);
      parents[root_of(variable)] = root;
    }
  }

  constexpr size_t kNoPart = ~size_t{0};
  std::vector<Part> parts;
  std::vector<size_t> part_of_root(parents.size(), kNoPart);
  for (const size_t column : columns) {
    const VariableId variable = query.columns[column].variable;
    size_t& part = part_of_root[root_of(variable)];
    if (part == kNoPart) {
      part = parts.size();
      parts.emplace_back();
    }
    parts[part].columns.push_back(column);
    parts[part].selected.insert(variable);
  }
  for (size_t goal = 0; goal < open.size(); ++goal) {
    // Propagation has settled the goals that no selected variable is tied to.
    const size_t part = part_of_root[root_of(open[goal][0])];
    assert(part != kNoPart);
    parts[part].goals.push_back(bindings.goals[goal]);
    parts[part].open |= VariableSet::of(open[goal]);
  }
  return parts;
}

}  // namespace sitepath
