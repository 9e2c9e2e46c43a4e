#include "optimizer/execution/round_trips.h"

#include <array>

#include "base/error.h"
#include "query/automaton_ops.h"
#include "query/inclusion.h"

namespace sitepath {
namespace {

Automaton ending_in(Automaton path, const StateSet& ends) {
  for (const StateId state : path.ids()) path.states[state].accepting = ends.contains(state);
  return trim(path);
}

// False if that cannot be proved within the budget.
bool repeats_stay_within(const Automaton& branch, const Automaton& path, Budget& budget) {
  try {
    return is_included(once_or_more(branch, budget), path, budget);
  } catch (const BudgetSpent&) {
    return false;
  }
}

}  // namespace

bool RoundTrips::can_help(const Automaton& path, const Adjacency& links) {
  return accepts_empty_path(path) || (has_cycle(path) && CycleFinder::can_number(path, links));
}

RoundTrips::RoundTrips(const Automaton& path, const Terrain& terrain,
                       const std::vector<TextId>& texts)
    : accepts_empty_(accepts_empty_path(path)) {
  constexpr uint64_t kProvingSteps = 500'000;
  constexpr size_t kMostBranches = 64;
  if (accepts_empty_) return;
  if (Budget budget(kProvingSteps); repeats_stay_within(path, path, budget)) {
    exact_.emplace_back(path, terrain, texts);
    return;
  }
  StateSet unproved = accepting_states(path);
  if (unproved.count() > 1 && unproved.count() <= kMostBranches) {
    Budget budget(kProvingSteps);
    for (const StateId end : unproved.members()) {
      const StateSet own = StateSet::of(std::array{end});
      Automaton branch = ending_in(path, own);
      if (!repeats_stay_within(branch, path, budget)) continue;
      exact_.emplace_back(std::move(branch), terrain, texts);
      unproved -= own;
    }
  }
  if (!unproved.empty()) filter_.emplace(ending_in(path, unproved), terrain, texts);
}

RoundTrips::Certainty RoundTrips::verdict_on(PageId page) {
  if (accepts_empty_) return Certainty::kYes;
  for (CycleFinder& finder : exact_) {
    if (finder.leads_back_to(page)) return Certainty::kYes;
  }
  return filter_ && filter_->leads_back_to(page) ? Certainty::kMaybe : Certainty::kNo;
}

uint64_t RoundTrips::visits() const {
  uint64_t total = filter_ ? filter_->visits() : 0;
  for (const CycleFinder& finder : exact_) total += finder.visits();
  return total;
}

}  // namespace sitepath
