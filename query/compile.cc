#include "query/compile.h"

#include <map>

#include "base/bounds.h"
#include "query/automaton_ops.h"
#include "query/ground.h"
#include "query/located_error.h"
#include "query/printer.h"

namespace sitepath {
namespace {

constexpr size_t kMostSteps = 20'000;
constexpr uint64_t kMostTransitions = 500'000;

// One link, as written. No test means any link.
struct Step {
  std::optional<Test> test;
  bool backward = false;
  const Path* variable = nullptr;
  bool differs = false;
  bool impossible = false;
};

// The alternatives of a one-link path.
std::vector<Step> alternatives(const Path& path, size_t negation);

// One link that is none of these, in each direction in which they go, as in SPARQL.
std::vector<Step> failing(const std::vector<Step>& steps, size_t negation) {
  std::map<bool, Step> by_direction;
  for (const Step& step : steps) {
    note_work();
    Step& result =
        by_direction.try_emplace(step.backward, Step{.backward = step.backward}).first->second;
    if (step.impossible) continue;
    if (step.variable != nullptr) {
      if (result.variable != nullptr || step.test)
        throw LocatedError(negation, "'!' can take only one label variable");
      result.variable = step.variable;
      result.differs = !step.differs;
    } else if (step.test) {
      Test fails = Test::negation(*step.test);
      result.test =
          result.test ? Test::joined(Test::Kind::kAnd, {std::move(*result.test), std::move(fails)})
                      : fails;
    } else {
      result.impossible = true;
    }
  }
  std::vector<Step> results;
  results.reserve(by_direction.size());
  for (auto& [backward, step] : by_direction) results.push_back(std::move(step));
  return results;
}

std::vector<Step> alternatives(const Path& path, size_t negation) {
  std::vector<Step> steps;
  switch (path.kind) {
    case Path::Kind::kAnyLink:
      return {Step()};
    case Path::Kind::kTest:
      return {{.test = path.test}};
    case Path::Kind::kVariable:
      return {{.variable = &path}};
    case Path::Kind::kNot:
      return failing(alternatives(path.parts[0], path.offset), path.offset);
    case Path::Kind::kInverse:
    case Path::Kind::kChoice:
      for (const Path& part : path.parts) {
        for (Step& step : alternatives(part, negation)) {
          step.backward = step.backward != (path.kind == Path::Kind::kInverse);
          steps.push_back(std::move(step));
        }
      }
      return steps;
    default:
      throw LocatedError(negation, "'!' must be followed by a single link");
  }
}

class Compiler {
 public:
  Compiler(const std::optional<Test>& via, const Alphabet& alphabet, const TextVariables& variables)
      : ground_(ground_of(via, alphabet)), alphabet_(alphabet), variables_(variables) {}

  Automaton run(const Path& path) {
    entry_for(Step());  // Faults in `via` are reported even if the path has no step.
    entries_.push_back({});
    automaton_.initial = {automaton_.add_state()};
    const Fragment whole =
        then({.last = automaton_.initial, .optional = false}, build(path, false));
    for (const StateId state : whole.last) automaton_.states[state].accepting = true;
    return std::move(automaton_);
  }

 private:
  struct Fragment {
    std::vector<StateId> first;
    std::vector<StateId> last;
    bool optional = true;
  };

  static void append(std::vector<StateId>& to, const std::vector<StateId>& more) {
    to.insert(to.end(), more.begin(), more.end());
  }

  Transition entry_for(const Step& step) const {
    Transition entry{.classes = ground_.classes,
                     .mode = {.backward = step.backward, .differs = step.differs}};
    std::vector<Test> tests;
    if (step.test) tests.push_back(*step.test);
    if (ground_.test) tests.push_back(*ground_.test);
    if (!tests.empty()) {
      const Test whole = Test::joined(Test::Kind::kAnd, std::move(tests));
      LinkTest test(whole, alphabet_);
      entry.classes &= test.may_pass();
      if (!test.is_exact_within(ground_.classes))
        entry.mode.check = std::make_shared<Check>(Check{std::move(test), print(whole), step.test});
    }
    if (step.variable != nullptr) {
      if (!variables_)
        throw LocatedError(step.variable->offset, "a label variable cannot be used here");
      entry.mode.variable = variables_(step.variable->variable);
    }
    if (step.impossible) entry.classes = {};
    return entry;
  }

  // Repeats of a step share its compiled test.
  const std::vector<Transition>& entries_for(const Path& path) {
    const auto [known, is_new] = compiled_.try_emplace(&path);
    if (is_new) {
      for (const Step& step :
           path.kind == Path::Kind::kAnyRun ? std::vector{Step()} : alternatives(path, path.offset))
        known->second.push_back(entry_for(step));
    }
    return known->second;
  }

  Fragment one_link(const Path& path, bool backward) {
    Fragment fragment{.optional = false};
    for (Transition entry : entries_for(path)) {
      entry.mode.backward = entry.mode.backward != backward;
      entry.to = automaton_.add_state();
      fragment.first.push_back(entry.to);
      entries_.push_back(std::move(entry));
    }
    fragment.last = fragment.first;
    return fragment;
  }

  void connect(const std::vector<StateId>& from, const std::vector<StateId>& to) {
    transitions_ += from.size() * to.size();
    if (transitions_ > kMostTransitions)
      throw LocatedError(
          offset_, "the path is too large: it has more than {} ways from one step to the next",
          kMostTransitions);
    for (const StateId source : from) {
      for (const StateId target : to)
        automaton_.add(source, entries_[target].classes, target, entries_[target].mode);
    }
  }

  Fragment then(Fragment before, Fragment after) {
    connect(before.last, after.first);
    if (before.optional) append(before.first, after.first);
    if (after.optional) {
      append(before.last, after.last);
    } else {
      before.last = std::move(after.last);
    }
    before.optional = before.optional && after.optional;
    return before;
  }

  Fragment looped(Fragment fragment, bool optional) {
    connect(fragment.last, fragment.first);
    fragment.optional = fragment.optional || optional;
    return fragment;
  }

  Fragment repeat(const Path& path, bool backward) {
    const auto copy = [&] { return build(path.parts[0], backward); };
    const bool unbounded = path.most == Path::kUnbounded;
    // The optional copies nest, as in (a.(a.a?)?)?, which keeps the transitions linear.
    Fragment tail;
    if (unbounded) tail = looped(copy(), path.least == 0);
    if (path.most == 0) copy();  // For its errors.
    for (uint32_t i = path.least; !unbounded && i < path.most; ++i) {
      tail = then(copy(), std::move(tail));
      tail.optional = true;
    }
    for (uint32_t i = unbounded ? 1 : 0; i < path.least; ++i) tail = then(copy(), std::move(tail));
    return tail;
  }

  Fragment build(const Path& path, bool backward) {
    note_work();
    if (path.kind == Path::Kind::kRepeat) offset_ = path.offset;
    if (automaton_.size() > kMostSteps || ++nodes_ > 10 * kMostSteps)
      throw LocatedError(offset_, "the path is too large: it has more than {} steps", kMostSteps);
    Fragment fragment;
    switch (path.kind) {
      case Path::Kind::kEmpty:
        return fragment;
      case Path::Kind::kAnyRun:
        return looped(one_link(path, backward), true);
      case Path::Kind::kInverse:
        return build(path.parts[0], !backward);
      case Path::Kind::kRepeat:
        return repeat(path, backward);
      case Path::Kind::kSequence:
        for (const Path& part : path.parts) {
          fragment = backward ? then(build(part, true), std::move(fragment))
                              : then(std::move(fragment), build(part, false));
        }
        return fragment;
      case Path::Kind::kChoice:
        fragment.optional = false;
        for (const Path& part : path.parts) {
          const Fragment branch = build(part, backward);
          append(fragment.first, branch.first);
          append(fragment.last, branch.last);
          fragment.optional = fragment.optional || branch.optional;
        }
        return fragment;
      default:
        return one_link(path, backward);
    }
  }

  Ground ground_;
  const Alphabet& alphabet_;
  const TextVariables& variables_;
  Automaton automaton_;
  std::vector<Transition> entries_;  // By state: the step that enters it.
  std::map<const Path*, std::vector<Transition>> compiled_;
  uint64_t transitions_ = 0;
  size_t nodes_ = 0;
  size_t offset_ = 0;
};

}  // namespace

Automaton compile(const ViaPath& route, const Alphabet& alphabet, const TextVariables& variables) {
  return reduce_if_cheap(Compiler(route.via, alphabet, variables).run(route.path));
}

Automaton narrow_checks(Automaton automaton, const Graph& graph) {
  struct TestResults {
    ClassSet passing;
    ClassSet failing;
  };
  std::map<std::shared_ptr<const Check>, TestResults> known;
  for (Automaton::State& state : automaton.states) {
    for (Transition& transition : state.transitions) {
      if (!transition.mode.check) continue;
      const auto [entry, is_new] = known.try_emplace(transition.mode.check);
      auto& [passing, failing] = entry->second;
      if (is_new) {
        // A check belongs to one path, so it is only ever tried on links, or only on the tree.
        const Adjacency& edges = graph.edges_with(transition.classes);
        const size_t first = &edges == &graph.links ? 0 : graph.link_count();
        for (size_t edge = 0; edge < edges.link_count(); ++edge) {
          note_work();
          (transition.mode.check->test.passes(graph, LinkId(first + edge)) ? passing : failing)
              .insert(edges.classes[edge]);
        }
      }
      transition.classes &= passing;
      if (!transition.classes.meets(failing)) transition.mode.check = nullptr;
    }
    std::erase_if(state.transitions,
                  [](const Transition& transition) { return transition.classes.empty(); });
  }
  return trim(automaton);
}

}  // namespace sitepath
