#include "optimizer/pruned_text.h"

#include <set>

#include "query/automaton_ops.h"
#include "query/printer.h"
#include "query/state_elimination.h"

namespace sitepath {
namespace {

constexpr uint64_t kMinimizingSteps = 300'000;
constexpr uint64_t kWritingSteps = 30'000;
constexpr size_t kLongestReadable = 600;

}  // namespace

Path PathWriter::write_step(const Transition& step, const ClassSet& via) const {
  const Mode& mode = step.mode;
  Path path;
  if (mode.check && mode.check->written) {
    std::vector<Test> tests{*mode.check->written};
    if (std::optional<Test> test = describer_.describe(step.classes, mode.check->test.may_pass()))
      tests.push_back(std::move(*test));
    path = Path::step(Test::joined(Test::Kind::kAnd, std::move(tests)));
  } else {
    path = describer_.step(step.classes, via);
  }
  return mode.backward ? Path::around(Path::Kind::kInverse, std::move(path)) : path;
}

std::optional<Path> PathWriter::write(const Automaton& automaton,
                                      const std::optional<Test>& via) const {
  const ClassSet via_classes = via ? LinkTest(*via, alphabet_).may_pass() : alphabet_.all();
  std::optional<Path> shortest;
  for (const auto simplify : {reduce, minimize}) {
    try {
      Budget minimizing(kMinimizingSteps);
      Budget writing(kWritingSteps);
      Path path = to_path(
          simplify(automaton, minimizing),
          [&](const Transition& step) {
            writing.spend(10);
            return write_step(step, via_classes);
          },
          writing);
      if (print(path).size() <= (shortest ? print(*shortest).size() : kLongestReadable))
        shortest = std::move(path);
    } catch (const BudgetSpent&) {
      continue;
    }
  }
  return shortest;
}

Automaton PathWriter::projection(const Automaton& pruned, const Automaton& original) {
  Automaton narrowed = original;
  for (Automaton::State& state : narrowed.states) {
    for (Transition& step : state.transitions) step.classes = {};
  }
  std::set<std::pair<StateId, StateId>> seen;
  std::vector<std::pair<StateId, StateId>> open;
  for (const StateId from : pruned.initial) {
    for (const StateId state : original.initial) open.emplace_back(from, state);
  }
  while (!open.empty()) {
    const auto [from, state] = open.back();
    open.pop_back();
    if (!seen.emplace(from, state).second) continue;
    for (const Transition& taken : pruned[from].transitions) {
      for (size_t i = 0; i < original[state].transitions.size(); ++i) {
        const Transition& step = original[state].transitions[i];
        if (taken.mode.backward != step.mode.backward || !taken.classes.meets(step.classes))
          continue;
        narrowed.states[state].transitions[i].classes |= taken.classes & step.classes;
        open.emplace_back(taken.to, step.to);
      }
    }
  }
  return trim(narrowed);
}

Query pruned_query(const Plan& plan, const Alphabet& alphabet) {
  ResolvedQuery query = plan.query;
  const PathWriter writer(alphabet);
  for (const size_t index : Plan::used_paths(query.top)) {
    PathCondition& condition = query.paths[index];
    const Access& access = plan.paths[index].access();
    // The language has no way to narrow a step on a label variable.
    if (access.technique == Technique::kNaive || !condition.labels.empty()) continue;
    std::optional<Path> path = writer.write(access.automaton, condition.route.via);
    if (!path)
      path = writer.write(PathWriter::projection(access.automaton, condition.automaton),
                          condition.route.via);
    if (path) condition.route.path = std::move(*path);
  }
  return to_syntax(query);
}

}  // namespace sitepath
