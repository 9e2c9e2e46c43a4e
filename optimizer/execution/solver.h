// Joins the conditions of a query by search with propagation.
//
// Every page variable has a set of candidates. A path is settled by one traversal from a whole set
// at once, as soon as one of its ends is a single page or is needed by nothing else. Only when no
// path can be settled does the solver try the values of a variable, the one with the fewest. A
// tree of conditions with one selected variable thus takes one traversal for each condition, and
// pairs are made only for variables that are selected together or lie on a cycle. A path from a
// variable back to itself is first judged for all its pages at once, by RoundTrips.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "optimizer/execution/route.h"

namespace sitepath {

using VariableSet = BitSet<VariableId>;

class ValueCounter;

// A path, a `not` or a compared count that is still to be satisfied.
struct Goal {
  Route* route = nullptr;
  const Block* block = nullptr;
  bool is_sifted = false;  // For a path back to its own source: RoundTrips has had its say.
};

struct Bindings {
  std::vector<Domain> pages;  // By variable.
  std::vector<TextId> texts;  // By variable.
  std::vector<Goal> goals;
};

class Solver {
 public:
  // Gets bindings without goals: every combination of the wanted variables' values is a solution,
  // and an unbound label variable may be any text. Returns whether to go on.
  using Emit = std::function<bool(const Bindings&)>;

  Solver(const Plan& plan, const Graph& graph, Meter& meter);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Bindings unconstrained() const;

  // Applies a block's conditions on single variables, and makes goals of the others. False if
  // some variable has no candidates left.
  [[nodiscard]] bool enter(const Block& block, Bindings& bindings);

  // Settles all the goals that need no search. False if there is no solution, and the bindings are
  // then of no further use.
  [[nodiscard]] bool propagate(Bindings& bindings, const VariableSet& wanted);

  // A solution may be emitted more than once. False if `emit` ended the search.
  bool solve(Bindings bindings, const VariableSet& wanted, const Emit& emit);

  // Whether the variable may still take more than one value.
  bool is_open(const Bindings& bindings, VariableId variable) const;
  std::vector<VariableId> open_variables(const Bindings& bindings, const Goal& goal) const;

  // Its pages or its texts in a solution. A text that no link has is none.
  Domain values_of(const Bindings& solution, VariableId variable) const;

  // What a label variable ranges over. A Domain is a list of numbers, and serves for texts too.
  const Domain& every_text() const;
  // The commonest spelling, or in a query on the tree that of a page with this name.
  std::string_view spelling_of(TextId text) const;

  const Plan& plan() const { return plan_; }
  const Graph& graph() const { return graph_; }
  const FieldReader& fields() const { return fields_; }
  const Route& route(size_t path) const { return routes_[path]; }

 private:
  // What one attempt to settle a goal came to.
  enum class Progress {
    kNone,   // It did not apply, and the bindings are as they were.
    kMade,   // A goal is gone, or a variable has been narrowed.
    kFailed  // The bindings have no solution.
  };

  static Progress narrow(Bindings& bindings, VariableId variable, Domain pages);

  bool is_text(VariableId variable) const { return query_.variables[variable].is_text(); }
  static bool is_private(const Bindings& bindings, VariableId variable, const Goal& goal,
                         const VariableSet& wanted);
  std::optional<End> settled_end(const Bindings& bindings, const Goal& goal,
                                 const VariableSet& wanted) const;
  bool has_open_text(const Bindings& bindings, const Goal& goal) const;

  void apply_fields(const Block& block, Bindings& bindings);
  Progress settle_path(Bindings& bindings, const VariableSet& wanted, VariableSet& narrowed);
  Progress settle_block(Bindings& bindings, VariableSet& narrowed);
  // `open` is the block's one open variable, or none.
  Progress settle_negation(const Block& block, VariableId open, Bindings& bindings);
  Progress settle_count(const Block& block, VariableId open, Bindings& bindings);
  static Progress narrow_neighbour(Bindings& bindings, VariableSet& narrowed);
  Progress sift_loop(Bindings& bindings, VariableSet& narrowed);
  Progress settle_unwanted_part(Bindings& bindings, const VariableSet& wanted);

  bool gains_by_text_first(const Bindings& bindings, const Goal& goal) const;
  bool has_solution(Bindings bindings);
  bool branch(const Bindings& bindings, const VariableSet& wanted, const Emit& emit);
  bool branch_on_text(const Bindings& bindings, VariableId variable, const VariableSet& wanted,
                      const Emit& emit);
  bool try_every_text(const Bindings& bindings, VariableId variable, const VariableSet& wanted,
                      const Emit& emit);

  const Plan& plan_;
  const ResolvedQuery& query_;
  const Graph& graph_;
  FieldReader fields_{graph_};
  Meter& meter_;
  std::deque<Route> routes_;
  std::vector<Domain> word_hits_;
  std::map<const FieldCondition*, FieldTest> field_tests_;
  std::map<const Block*, std::unique_ptr<ValueCounter>> counters_;
  mutable std::optional<Domain> every_text_;
  mutable std::vector<PageId> named_pages_;  // By text. Empty until it is needed.
};

}  // namespace sitepath
