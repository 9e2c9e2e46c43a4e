// Rewriting a path over views (Calvanese, De Giacomo, Lenzerini and Vardi, §2 and §4).
//
// A word over the views belongs to the maximal rewriting if every path that it stands for is one of
// the query's. Since transitions carry label classes, what is known of the labels is used with no
// further work. A rewriting is an automaton whose class i is view i.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "query/inclusion.h"

namespace sitepath {

// Steps that are not plain, such as backward ones, count as letters of their own. A rewriting with
// them is right, and so is "exact", but it may not be maximal.
class Rewriter {
 public:
  Rewriter(const Automaton& query, std::span<const Automaton> views, size_t class_count,
           Budget& budget);

  using ViewSet = ClassSet;

  // The maximal rewriting over some of the views, minimal and deterministic.
  Automaton rewrite(const ViewSet& views);

  // A shortest path of the query that the rewriting lacks, each step with one class.
  std::optional<std::vector<Transition>> missed_path(const Automaton& rewriting);

  bool is_exact(const ViewSet& views) { return !missed_path(rewrite(views)); }

  // The fewest of `views` that are exact together with `fixed`. They must be exact with all.
  ViewSet fewest_exact(const ViewSet& fixed, const ViewSet& views);

  // §4.3: what to add to `given` for an exact rewriting, with the fewest elementary views, then the
  // fewest others, then the fewest views in all. Gives all the views that it uses.
  std::optional<ViewSet> best_partial(const ViewSet& given, const ViewSet& elementary,
                                      const ViewSet& other_atomic);

 private:
  Automaton flattened(Automaton automaton);
  Automaton expanded(const Automaton& rewriting) const;

  size_t class_count_;
  Budget& budget_;
  std::vector<Mode> modes_;  // Letter l is class l % class_count_ in mode l / class_count_.
  Automaton query_;
  std::vector<Automaton> views_;
  // The query's complete deterministic automaton, with a move for each state that a view can lead
  // to, and with accepting and rejecting swapped: it accepts the words that may fail.
  Automaton failing_;
  ViewSet usable_;  // The views that have a path at all.
};

}  // namespace sitepath
