#include "optimizer/execution/branch_sizes.h"

#include <algorithm>

#include "base/bounds.h"

namespace sitepath {

// Every step takes any edge of the tree, so a word is just its length. The sets of states after 0,
// 1, 2... steps must accept from the first step on, and soon stay the same for ever.
std::optional<int> levels_to_whole_branch(const PathCondition& path, const Alphabet& alphabet) {
  constexpr int kMostSteps = 4;
  const Automaton& automaton = path.automaton;
  const auto takes_any_edge = [all = alphabet.tree_classes()](const Transition& step) {
    return step.mode.is_plain() && step.classes == all;
  };
  if (!path.is_on_tree || path.source == path.target || !automaton.all_transitions(takes_any_edge))
    return std::nullopt;
  const auto accepts = [&](const StateSet& states) {
    return std::ranges::any_of(states.members(),
                               [&](StateId state) { return automaton[state].accepting; });
  };
  StateSet states = StateSet::of(automaton.initial);
  const int fewest = accepts(states) ? 0 : 1;
  for (int steps = 0; steps < kMostSteps; ++steps) {
    StateSet next;
    for (const StateId state : states.members()) {
      for (const Transition& step : automaton[state].transitions) next.insert(step.to);
    }
    if (!accepts(next)) break;
    if (next == states) return fewest;
    states = std::move(next);
  }
  return std::nullopt;
}

size_t BranchSizes::count_below(PageId top, const Domain& pages) {
  const Branch& branch = tree_.branches[top];
  if (branch.size <= 1) return 0;
  if (pages.is_everything()) return branch.size - 1;
  if (pages_ != pages.list()) {
    pages_ = pages.list();
    note_work(pages_->size());
    places_.clear();
    for (const PageId page : *pages_) {
      if (tree_.has(page)) places_.push_back(tree_.branches[page].start);
    }
    std::ranges::sort(places_);
  }
  return std::ranges::lower_bound(places_, branch.start + branch.size) -
         std::ranges::upper_bound(places_, branch.start);
}

}  // namespace sitepath
