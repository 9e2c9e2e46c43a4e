#include "optimizer/execution/route.h"

#include <algorithm>

#include "query/automaton_ops.h"

namespace sitepath {
namespace {

constexpr size_t kMuchSmaller = 8;

}  // namespace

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
  Work work;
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
  return *anchored_answer_ & targets;
}

size_t Route::first_step_links(End end, PageId page) {
  const Automaton& automaton = from(end).automaton();
  size_t links = 0;
  for (const StateId state : automaton.initial) {
    for (const Transition& step : automaton[state].transitions) {
      const Adjacency& over = step.mode.view.exists() ? views_[step.mode.view] : *terrain_.links;
      links += (step.mode.backward ? over.in : over.out).length(page);
    }
  }
  return links;
}

Domain Route::across(End end, const Domain& near, const Domain& far, Texts texts) {
  const bool both_single = near.size() == 1 && far.size() == 1;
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
  if (far.size() == 1) options.stop_at = [&](PageId page) { return near.contains(page); };
  Traversal& there = from(opposite(end));
  there.run(*far.list(), options);
  if (far.size() == 1) return there.stopped() ? far : Domain(PageList());
  const Domain starts = Domain(there.accepted()) & near;
  Traversal& back = from(end);
  back.run(*starts.list(), {.texts = texts, .within = &there});
  return Domain(back.accepted()) & far;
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
