#include "optimizer/pruned_text.h"

#include "base/bounds.h"
#include "base/error.h"
#include "query/automaton_ops.h"
#include "query/class_description.h"
#include "query/ground.h"
#include "query/printer.h"
#include "query/state_elimination.h"

namespace sitepath {
namespace {

constexpr uint64_t kSimplifyingSteps = 300'000;
constexpr uint64_t kWritingSteps = 30'000;
constexpr size_t kEasyToRead = 160;
constexpr size_t kLongestReadable = 1000;

class PathWriter {
 public:
  PathWriter(const Alphabet& alphabet, const std::optional<Test>& via)
      : describer_(alphabet), ground_(ground_of(via, alphabet)), via_(ground_.classes) {
    if (ground_.test) via_ &= LinkTest(*ground_.test, alphabet).may_pass();
  }

  std::optional<Path> write(const KeptProduct& product) const {
    std::optional<Path> shortest;
    size_t length = kLongestReadable;
    const Automaton wide = widened(product);
    std::vector<Automaton> forms{wide, folded(wide, product)};
    if (!product.is_inferred) forms.insert(forms.begin(), product.automaton);
    for (const Automaton& form : forms) {
      for (const auto simplify : {reduce, minimize}) {
        std::optional<Path> path = try_to_write(form, simplify);
        if (!path || print(*path).size() >= length) continue;
        length = print(*path).size();
        shortest = std::move(path);
      }
      if (length <= kEasyToRead) break;
    }
    return shortest;
  }

 private:
  Automaton widened(const KeptProduct& product) const {
    Automaton wide = product.automaton;
    for (const StateId state : wide.ids()) {
      for (Transition& step : wide.states[state].transitions) {
        note_work(1 + product.path[product.path_states[state]].transitions.size());
        const ClassSet whole = describer_.whole_labels(step.classes);
        for (const Transition& written : product.path[product.path_states[state]].transitions) {
          if (written.to == product.path_states[step.to] && written.mode == step.mode)
            step.classes |= whole & written.classes;
        }
      }
    }
    return wide;
  }

  static Automaton folded(const Automaton& automaton, const KeptProduct& product) {
    Automaton small{.states = std::vector<Automaton::State>(product.path.size()),
                    .initial = product.path.initial};
    for (const StateId state : automaton.ids()) {
      const StateId own = product.path_states[state];
      small.states[own].accepting = small[own].accepting || automaton[state].accepting;
      for (const Transition& step : automaton[state].transitions)
        small.add(own, step.classes, product.path_states[step.to], step.mode);
    }
    return small;
  }

  std::optional<Path> try_to_write(const Automaton& automaton,
                                   Automaton (*simplify)(const Automaton&, Budget&)) const {
    try {
      Budget simplifying(kSimplifyingSteps);
      Budget writing(kWritingSteps);
      return to_path(
          simplify(automaton, simplifying),
          [&](const Transition& step) {
            writing.spend(10);
            return write_step(step);
          },
          writing);
    } catch (const BudgetSpent&) {
      return std::nullopt;
    }
  }

  Path write_step(const Transition& step) const {
    const std::shared_ptr<const Check>& check = step.mode.check;
    Path path;
    if (check && check->written) {
      std::vector<Test> tests{*check->written};
      if (std::optional<Test> test =
              describer_.describe(step.classes, check->test.may_pass() & ground_.classes))
        tests.push_back(std::move(*test));
      path = Path::step(Test::joined(Test::Kind::kAnd, std::move(tests)));
    } else {
      path = describer_.step(step.classes, via_);
    }
    return step.mode.backward ? Path::around(Path::Kind::kInverse, std::move(path)) : path;
  }

  ClassDescriber describer_;
  Ground ground_;
  ClassSet via_;
};

}  // namespace

Query pruned_query(ResolvedQuery query, std::span<const PathPlan> paths, const Alphabet& alphabet) {
  for (const size_t index : used_paths(query.top)) {
    PathCondition& condition = query.paths[index];
    const std::shared_ptr<const KeptProduct>& product = paths[index].access().product;
    // The language has no way to narrow a step on a label variable.
    if (!product || !condition.text_variables.empty()) continue;
    if (std::optional<Path> path = PathWriter(alphabet, condition.route.via).write(*product))
      condition.route.path = std::move(*path);
  }
  return to_syntax(query);
}

}  // namespace sitepath
