// A path condition at run time: carries a set of pages at one end to the set at the other.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "optimizer/execution/domain.h"
#include "optimizer/execution/round_trips.h"
#include "optimizer/plan.h"
#include "query/traversal.h"

namespace sitepath {

enum class End { kSource, kTarget };

inline End opposite(End end) { return end == End::kSource ? End::kTarget : End::kSource; }

class Route {
 public:
  using Texts = std::span<const TextId>;

  Route(const PathCondition& condition, const Access& access, const Graph& graph, Meter& meter);

  const PathCondition& condition() const { return condition_; }
  VariableId variable_at(End end) const {
    return end == End::kSource ? condition_.source : condition_.target;
  }
  bool is_loop() const { return condition_.source == condition_.target; }

  // For an anchored path without label variables: those of `targets` that it reaches.
  Domain from_anchor(const Domain& targets);

  // The pages of `far` that the path joins to some page of `near`, which lies at `end`. Searches
  // from `near`, unless `far` is much the smaller: then from `far`, and back over the same ground.
  Domain across(End end, const Domain& near, const Domain& far, Texts texts);

  // The same, for each text that an unbound label variable can take.
  struct TextSplit {
    Domain for_any_text;                     // Reached whatever the text is.
    std::vector<Traversal::Deferred> steps;  // Sorted by text.
  };
  TextSplit split_on(VariableId variable, End end, const Domain& near, const Domain& far,
                     Texts texts);
  Domain resume(End end, std::span<const Traversal::Deferred> steps, const Domain& far,
                Texts texts);

  // For a loop whose label variables have their values: those of `pages` that it may lead back to,
  // in linear time. Nothing if that would not pay, or if there is too little memory for it.
  struct Sifted {
    Domain pages;
    bool is_exact;  // It does lead back to each of them.
  };
  std::optional<Sifted> sift(const Domain& pages, Texts texts);
  bool can_sift(const Domain& pages) const;

  struct Work {
    uint64_t searches = 0;
    uint64_t visits = 0;  // Pairs of a page and a state.
  };
  Work work() const;

  // The most pages that one search has accepted.
  size_t widest_reach() const { return widest_reach_; }

 private:
  Traversal& from(End end);
  Domain accepted(const Traversal& traversal, const Domain& among);
  Domain there_and_back(End end, const Domain& near, const Domain& far, Texts texts);
  size_t first_step_links(End end, PageId page);
  RoundTrips* round_trips_for(Texts texts);
  void forget_round_trips();

  const PathCondition& condition_;
  const Access& access_;
  Terrain terrain_;
  std::vector<Adjacency> views_;
  std::array<std::optional<Traversal>, 2> traversals_;
  std::optional<Domain> anchored_answer_;
  size_t widest_reach_ = 0;

  bool sifting_helps_;
  std::optional<RoundTrips> round_trips_;
  std::vector<TextId> round_trip_texts_;  // The values that they were made for.
  Work forgotten_work_;                   // That of earlier round trips.
};

}  // namespace sitepath
