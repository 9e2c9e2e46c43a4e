#include "optimizer/execution/route.h"

#include <algorithm>

#include "base/bounds.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

constexpr size_t kMuchSmaller = 8;

}  // namespace

Route::Route(const PathCondition& condition, const Access& access, const Graph& graph, Meter& meter)
    : condition_(condition),
      access_(access),
      terrain_(Terrain::of(graph, meter)),
      sifting_helps_(is_loop() && RoundTrips::can_help(condition.automaton, graph.links)) {}

Traversal& Route::from(End end) {
  if (access_.views && views_.empty()) {
    views_ = access_.views(terrain_);
    terrain_.views = views_;
  }
  std::optional<Traversal>& traversal = traversals_[end == End::kSource ? 0 : 1];
  if (traversal) return *traversal;
  return traversal.emplace(end == End::kSource ? access_.automaton : reverse(access_.automaton),
                           terrain_);
}

Route::Work Route::work() const {
  Work work = forgotten_work_;
  if (round_trips_) work = {work.searches + 1, work.visits + round_trips_->visits()};
  for (const std::optional<Traversal>& traversal : traversals_) {
    if (traversal) work = {work.searches + traversal->runs(), work.visits + traversal->visits()};
  }
  return work;
}

Domain Route::accepted(const Traversal& traversal, const Domain& among) {
  const Domain all(traversal.accepted());
  widest_reach_ = std::max(widest_reach_, all.size());
  return all & among;
}

Domain Route::from_anchor(const Domain& targets) {
  if (access_.technique == Technique::kBackward)
    return there_and_back(End::kSource, Domain(condition_.anchor), targets, {});
  if (!anchored_answer_) {
    Traversal& traversal = from(End::kSource);
    if (access_.starts) {
      traversal.run_from(access_.starts(terrain_), {});
    } else {
      traversal.run(condition_.anchor);
    }
    anchored_answer_ = accepted(traversal, Domain(terrain_.graph->page_count()));
  }
  terrain_.meter->tick(anchored_answer_->size());
  return *anchored_answer_ & targets;
}

size_t Route::first_step_links(End end, PageId page) {
  const Automaton& automaton = from(end).automaton();
  size_t links = 0;
  for (const StateId state : automaton.initial) {
    for (const Transition& step : automaton[state].transitions) {
      const Adjacency& over = terrain_.edges_for(step);
      links += (step.mode.backward ? over.in : over.out).length(page);
    }
  }
  return links;
}

Domain Route::across(End end, const Domain& near, const Domain& far, Texts texts) {
  const bool both_single = near.size() == 1 && far.size() == 1;
  if (both_single && !round_trips_) sift(near, texts);
  if (RoundTrips* known = both_single ? round_trips_for(texts) : nullptr) {
    const RoundTrips::Certainty verdict = known->verdict_on(near[0]);
    if (verdict != RoundTrips::Certainty::kMaybe)
      return verdict == RoundTrips::Certainty::kYes ? far : Domain(PageList());
  }
  const bool from_far =
      both_single ? first_step_links(opposite(end), far[0]) < first_step_links(end, near[0])
                  : far.size() * kMuchSmaller < near.size();
  if (from_far) return there_and_back(end, near, far, texts);
  size_t missing = far.size();
  Traversal::Options options{.texts = texts};
  if (!far.is_everything())
    options.stop_at = [&](PageId page) { return far.contains(page) && --missing == 0; };
  Traversal& traversal = from(end);
  traversal.run(*near.list(), options);
  return traversal.stopped() ? far : accepted(traversal, far);
}

Domain Route::there_and_back(End end, const Domain& near, const Domain& far, Texts texts) {
  Traversal::Options options{.texts = texts};
  // A path that passes a near page in a state where it could start may as well start there. So the
  // links into such a page need not be read, and every page of a site links to its root.
  options.is_goal = [&](PageId page) { return near.contains(page); };
  if (far.size() == 1) options.stop_at = options.is_goal;
  Traversal& there = from(opposite(end));
  there.run(*far.list(), options);
  if (far.size() == 1) return there.stopped() ? far : Domain(PageList());
  const Domain starts = Domain(there.accepted()) & near;
  Traversal& back = from(end);
  back.run(*starts.list(), {.texts = texts, .within = &there});
  return Domain(back.accepted()) & far;
}

// Null if there are none for these values of the path's label variables.
RoundTrips* Route::round_trips_for(Texts texts) {
  if (!round_trips_) return nullptr;
  const auto is_same = [&](VariableId variable) {
    return texts[variable] == round_trip_texts_[variable];
  };
  return std::ranges::all_of(condition_.text_variables, is_same) ? &*round_trips_ : nullptr;
}

void Route::forget_round_trips() {
  if (!round_trips_) return;
  forgotten_work_ = {forgotten_work_.searches + 1, forgotten_work_.visits + round_trips_->visits()};
  round_trips_.reset();
}

bool Route::can_sift(const Domain& pages) const {
  if (!sifting_helps_) return false;
  const size_t all_pages = terrain_.links->node_count();
  // With a label variable, arrays as long as the graph are made again for each of its values.
  if (!condition_.text_variables.empty() && kMuchSmaller * pages.size() < all_pages) return false;
  // Inside a `not`, pages may come one at a time. They are searched from until that has cost as
  // much as sifting could.
  return pages.size() > 1 || work().visits > all_pages * condition_.automaton.size();
}

// It walks the path as it was written. A pruned or rewritten path has the same pairs, but its
// repeats do not stay within it.
std::optional<Route::Sifted> Route::sift(const Domain& pages, Texts texts) {
  if (!can_sift(pages)) return std::nullopt;
  try {
    RoundTrips* trips = round_trips_for(texts);
    if (trips == nullptr) {
      forget_round_trips();
      round_trip_texts_.assign(texts.begin(), texts.end());
      trips = &round_trips_.emplace(condition_.automaton, terrain_, round_trip_texts_);
    }
    PageList kept;
    for (size_t i = 0; i < pages.size(); ++i) {
      terrain_.meter->tick();
      if (trips->verdict_on(pages[i]) != RoundTrips::Certainty::kNo) kept.push_back(pages[i]);
    }
    return Sifted{Domain(std::move(kept)), trips->is_exact()};
  } catch (const MemorySpent&) {
    // Sifting needs 32 bits for each pair of a page and a state. A search from each page needs one,
    // and may still fit.
    forget_round_trips();
    sifting_helps_ = false;
    return std::nullopt;
  }
}

Route::TextSplit Route::split_on(VariableId variable, End end, const Domain& near,
                                 const Domain& far, Texts texts) {
  Traversal& traversal = from(end);
  traversal.run(*near.list(), {.texts = texts, .defer = variable});
  TextSplit split{accepted(traversal, far), traversal.deferred()};
  std::ranges::sort(split.steps, {}, &Traversal::Deferred::text);
  return split;
}

Domain Route::resume(End end, std::span<const Traversal::Deferred> steps, const Domain& far,
                     Texts texts) {
  std::vector<Position> starts;
  starts.reserve(steps.size());
  for (const Traversal::Deferred& step : steps) starts.push_back(step.position);
  Traversal& traversal = from(end);
  traversal.run_from(starts, {.texts = texts});
  return accepted(traversal, far);
}

}  // namespace sitepath
