#include "optimizer/cost.h"

#include <algorithm>
#include <cmath>

namespace sitepath {
namespace {

constexpr int kPasses = 6;
constexpr double kCheckedShare = 0.1;        // Of the links that a comparison is tried on.
constexpr double kStepsPerBackwardLink = 2;  // Its class lies elsewhere in memory.

std::vector<StateId> breadth_first(const Automaton& automaton) {
  std::vector<StateId> order = automaton.initial;
  StateSet seen = StateSet::of(order);
  for (size_t next = 0; next < order.size(); ++next) {
    for (const Transition& transition : automaton[order[next]].transitions) {
      if (seen.insert(transition.to)) order.push_back(transition.to);
    }
  }
  return order;
}

}  // namespace

CostModel::CostModel(const Graph& graph)
    : graph_(graph),
      pages_(static_cast<double>(graph.page_count())),
      links_(static_cast<double>(graph.link_count())),
      down_(graph.alphabet.find("down").value_or(ClassSet())) {}

CostModel::Start CostModel::anywhere(double pages) const { return {pages, links_ / pages_, false}; }

CostModel::Start CostModel::at(std::span<const PageId> pages, bool backward, bool is_anchor) const {
  constexpr size_t kSample = 8;
  const auto count = static_cast<double>(pages.size());
  if (pages.empty() || pages.size() > kSample) return {count, links_ / pages_, is_anchor};
  double links = 0;
  for (const PageId page : pages)
    links += static_cast<double>((backward ? graph_.links.in : graph_.links.out).length(page));
  return {count, links / count, is_anchor};
}

CostModel::Step CostModel::describe(const Transition& transition,
                                    std::span<const Adjacency> views) const {
  if (transition.mode.view.exists())
    return {static_cast<double>(views[transition.mode.view].link_count()), links_ / pages_, false};
  const Column<float>& next =
      transition.mode.backward ? graph_.statistics.next_backward : graph_.statistics.next_forward;
  Step step{.ends = transition.classes.within(down_)};
  for (const ClassId link_class : transition.classes.members()) {
    step.links += graph_.alphabet.class_sizes[link_class];
    step.next_degree +=
        static_cast<double>(graph_.alphabet.class_sizes[link_class]) * next[link_class];
  }
  step.next_degree /= std::max(step.links, 1.0);
  if (transition.mode.check) step.links *= kCheckedShare;
  return step;
}

double CostModel::loop_growth(const Step& step, bool from_anchor) const {
  const double fan = step.links / pages_;
  if (step.ends && !from_anchor)
    return 1 + graph_.statistics.mean_depth *
                   std::pow(std::max(fan, 1.0), graph_.statistics.mean_depth / 2) *
                   std::min(fan, 1.0);
  return from_anchor || fan >= 1 ? pages_ : 1 / (1 - fan);
}

CostModel::Estimate CostModel::traversal(const Automaton& automaton, const Start& start,
                                         std::span<const Adjacency> views) const {
  std::vector<std::vector<Step>> steps(automaton.size());
  for (const StateId state : automaton.ids()) {
    for (const Transition& transition : automaton[state].transitions)
      steps[state].push_back(describe(transition, views));
  }
  const std::vector<StateId> order = breadth_first(automaton);
  const StateSet initial = StateSet::of(automaton.initial);
  std::vector<double> reach(automaton.size());
  std::vector<double> scanned(automaton.size());
  for (const StateId state : automaton.initial) {
    reach[state] = start.pages;
    scanned[state] = start.pages * start.degree;
  }

  Estimate estimate;
  for (int pass = 0; pass < kPasses; ++pass) {
    estimate = {};
    for (const StateId state : order) {
      const std::vector<Transition>& transitions = automaton[state].transitions;
      const bool from_anchor = start.is_anchor && initial.contains(state);
      double weight = 0;
      for (size_t i = 0; i < transitions.size(); ++i) {
        const Step& step = steps[state][i];
        const StateId to = transitions[i].to;
        double taken = std::min(step.links, reach[state] * step.links / pages_);
        // The links of a start page are not typical: any of them may be of the class.
        if (from_anchor) taken = std::max(taken, std::min(step.links, start.pages * start.degree));
        if (to == state && pass == 0)
          taken =
              std::min(step.links, std::max(taken, reach[state] * loop_growth(step, from_anchor)));
        if (to == state && pass > 0 && step.ends) taken = std::min(taken, reach[state]);
        reach[to] = std::min(pages_, std::max(reach[to], taken));
        scanned[to] = std::min(links_, std::max(scanned[to], taken * step.next_degree));
        estimate.cost.links += transitions[i].mode.view.exists() ? 0 : taken;
        estimate.cost.steps += taken;
        const Mode& mode = transitions[i].mode;
        if (!mode.view.exists())
          weight = std::max(weight, mode.check      ? kStepsPerCheck
                                    : mode.backward ? kStepsPerBackwardLink
                                                    : 1);
      }
      estimate.cost.steps += weight * scanned[state] + kStepsPerPage * reach[state];
      if (automaton[state].accepting)
        estimate.answers = std::min(pages_, estimate.answers + reach[state]);
    }
  }
  estimate.cost.links = std::min(estimate.cost.links, links_);
  return estimate;
}

}  // namespace sitepath
