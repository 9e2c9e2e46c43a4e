#include "optimizer/containment/redundancy.h"

#include "base/error.h"
#include "optimizer/containment/containment.h"
#include "query/printer.h"

namespace sitepath {
namespace {

// The budget for a whole query. Most queries have nothing to drop and pay this in vain, so it is
// only a few tenths of a millisecond.
constexpr uint64_t kSteps = 4000;

// Whether the paths `others` imply the path `index`. They are compared as two queries that select
// the variables which the path shares with the rest of the query.
bool is_implied(const ResolvedQuery& query, size_t index, const std::vector<size_t>& others,
                const Letters& letters, Budget& budget) {
  const PathCondition& path = query.paths[index];
  const Block own{.paths = {index}};
  const Block rest{.paths = others};
  std::vector<VariableId> variables = path.text_variables;
  variables.insert(variables.end(), {path.source, path.target});
  std::vector<VariableId> head;
  for (const VariableId variable : variables) {
    if (!query.variables[variable].selected &&
        query.uses(variable, query.top) == query.uses(variable, own))
      continue;
    // Some other path of this block must name the variable too. If it were left only inside a
    // `not`, it would become local to that, and the query would mean something else.
    if (query.uses(variable, rest) == 0) return false;
    head.push_back(variable);
  }
  // Only a "yes" is of use, so the search may stop at the first sign of a "no".
  const Confirm any = [](const CanonicalDatabase&) { return true; };
  return decide_containment(ConjunctiveQuery::of(query, others, head),
                            ConjunctiveQuery::of(query, own.paths, head), letters, any, budget)
             .verdict == Containment::Verdict::kYes;
}

void drop_in(ResolvedQuery& query, Block& block, const Letters& letters, Budget& budget,
             std::vector<std::string>& dropped) {
  for (size_t position = block.paths.size(); position-- > 0 && block.paths.size() > 1;) {
    std::vector<size_t> others = block.paths;
    const size_t index = others[position];
    std::erase(others, index);
    if (!is_implied(query, index, others, letters, budget)) continue;
    dropped.push_back(print(to_syntax(query, query.paths[index])));
    block.paths = std::move(others);
  }
  for (Block& inner : block.inner) drop_in(query, inner, letters, budget, dropped);
}

}  // namespace

std::vector<std::string> drop_implied_conditions(ResolvedQuery& query, const Alphabet& alphabet) {
  std::vector<std::string> dropped;
  try {
    Budget budget(kSteps);
    if (query.paths.size() > 1)
      drop_in(query, query.top, Letters::of_site(alphabet), budget, dropped);
  } catch (const BudgetSpent&) {
    return dropped;
  }
  return dropped;
}

}  // namespace sitepath
