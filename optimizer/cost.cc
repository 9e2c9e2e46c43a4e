#include "optimizer/cost.h"

#include <algorithm>
#include <cassert>

#include "base/bounds.h"

namespace sitepath {
namespace {

// One pass in breadth-first order carries the pages along a path without loops. A loop through
// several states, as in `(a.b)*`, gains one round in each pass. Sites are shallow, so a few rounds
// reach most of what it ever will.
constexpr int kPasses = 6;
// The share of links that is taken to pass a comparison such as `text ~ "x"`. It is a guess, since
// there are no statistics of texts.
constexpr double kCheckedShare = 0.1;
// An incoming link needs a second read, from `in_links`, and its bit in the Meter's tally lies far
// from the last one's.
constexpr double kStepsPerBackwardLink = 2;

// The work of looking at one link of a page to see whether a transition takes it. A step over a
// view looks at none of them.
double steps_per_link(const Mode& mode) {
  if (mode.view.exists()) return 0;
  if (mode.check) return kStepsPerCheck;
  return mode.backward ? kStepsPerBackwardLink : 1;
}

// This is pow(), but linear between whole exponents. The first call of pow() brings in its tables,
// which takes a tenth of a small query's time.
double grown_by(double fan, double rounds) {
  double size = 1;
  auto whole = static_cast<uint64_t>(rounds);
  const double part = rounds - static_cast<double>(whole);
  for (double square = fan; whole > 0; whole /= 2, square *= square) {
    if (whole % 2 == 1) size *= square;
  }
  return size * (1 + part * (fan - 1));
}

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

CostModel::CostModel(const Graph& graph, const Adjacency& edges)
    : graph_(graph),
      edges_(edges),
      pages_(static_cast<double>(graph.page_count())),
      links_(static_cast<double>(edges.link_count())),
      deeper_(graph.alphabet.find("down").value_or(ClassSet()) | graph.alphabet.tree_classes()) {}

CostModel::Start CostModel::anywhere(double pages) const { return {pages, links_ / pages_, false}; }

CostModel::Start CostModel::at(std::span<const PageId> pages, bool backward, bool is_anchor) const {
  // A home page can have a hundred times the links of a typical page, so a few pages are worth
  // looking up. Many are closer to the mean, and looking them up would read much of the file.
  constexpr size_t kSample = 8;
  const auto count = static_cast<double>(pages.size());
  if (pages.empty() || pages.size() > kSample) return {count, links_ / pages_, is_anchor};
  double links = 0;
  for (const PageId page : pages)
    links += static_cast<double>((backward ? edges_.in : edges_.out).length(page));
  return {count, links / count, is_anchor};
}

CostModel::Step CostModel::describe(const Transition& transition,
                                    std::span<const Adjacency> views) const {
  note_work();
  if (transition.mode.view.exists()) {
    assert(transition.mode.view < views.size());
    // Only the number of a view's pairs is known, and not what kind of page they lead to.
    return {static_cast<double>(views[transition.mode.view].link_count()), links_ / pages_, false};
  }
  const Column<float>& next =
      transition.mode.backward ? graph_.statistics.next_backward : graph_.statistics.next_forward;
  // Each class has its own mean degree at the far end, since a menu leads to hubs and a list to
  // leaves. The mean over several classes is weighted by their sizes.
  Step step{.ends = transition.classes.within(deeper_)};
  for (const ClassId link_class : transition.classes.members()) {
    step.links += graph_.alphabet.class_sizes[link_class];
    step.next_degree +=
        static_cast<double>(graph_.alphabet.class_sizes[link_class]) * next[link_class];
  }
  step.next_degree /= std::max(step.links, 1.0);
  if (transition.mode.check) step.links *= kCheckedShare;
  return step;
}

// How many pages a loop such as `a*` reaches for each page that enters it.
double CostModel::loop_growth(const Step& step, bool from_anchor) const {
  // An anchor is a root or the top of a section, and is taken to lead to all of the loop's links.
  // The caller cuts this down to their number.
  if (from_anchor) return pages_;
  const double fan = step.links / pages_;  // The links that one round takes from each page.
  if (step.ends) {
    // Going only deeper, the loop makes about as many rounds as the site is deep. Round k reaches
    // fan^k pages, and the middle round stands for each of them. With a fan below 1, most pages
    // have no such link at all, and each round is taken to reach `fan` pages.
    const double rounds = graph_.statistics.mean_depth;
    return 1 + rounds * grown_by(std::max(fan, 1.0), rounds / 2) * std::min(fan, 1.0);
  }
  // The rounds reach 1 + fan + fan² + ... pages. For a fan of 0.5 that is 2. From a fan of 1 up it
  // has no bound, and the loop floods the site.
  return fan >= 1 ? pages_ : 1 / (1 - fan);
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
  // By state: the pages that are reached in it, and all their links, which the traversal has to
  // look at whether it takes them or not.
  std::vector<double> reach(automaton.size());
  std::vector<double> scanned(automaton.size());
  for (const StateId state : automaton.initial) {
    reach[state] = start.pages;
    scanned[state] = start.pages * start.degree;
  }

  Estimate estimate;
  for (int pass = 0; pass < kPasses; ++pass) {
    // The numbers of pages only grow, so the last pass has the whole cost.
    estimate = {};
    for (const StateId state : order) {
      const std::vector<Transition>& transitions = automaton[state].transitions;
      note_work(1 + transitions.size());
      const bool from_anchor = start.is_anchor && initial.contains(state);
      double weight = 0;
      for (size_t i = 0; i < transitions.size(); ++i) {
        const Step& step = steps[state][i];
        const StateId to = transitions[i].to;
        // The state holds some share of all pages, and so that share of the step's links.
        double taken = std::min(step.links, reach[state] * step.links / pages_);
        // The links of a start page are not typical: any of them may be of the class.
        if (from_anchor) taken = std::max(taken, std::min(step.links, start.pages * start.degree));
        // A loop on one state gets all its rounds at once, in the first pass. If it only leads
        // deeper, that was all: later passes must not multiply its pages again.
        if (to == state && pass == 0)
          taken =
              std::min(step.links, std::max(taken, reach[state] * loop_growth(step, from_anchor)));
        if (to == state && pass > 0 && step.ends) taken = std::min(taken, reach[state]);
        // Each link is taken to lead to a page of its own. Two ways into a state mostly bring the
        // same pages, and each pass brings them again, so the larger number counts and not the sum.
        reach[to] = std::min(pages_, std::max(reach[to], taken));
        scanned[to] = std::min(links_, std::max(scanned[to], taken * step.next_degree));
        estimate.cost.links += transitions[i].mode.view.exists() ? 0 : taken;
        estimate.cost.steps += taken;
        // The links of a page are read once for all its transitions, at the price of the dearest.
        weight = std::max(weight, steps_per_link(transitions[i].mode));
      }
      estimate.cost.steps += weight * scanned[state] + kStepsPerPage * reach[state];
      if (automaton[state].accepting)
        estimate.answers = std::min(pages_, estimate.answers + reach[state]);
    }
  }
  // A link that is taken in several states is still one link followed.
  estimate.cost.links = std::min(estimate.cost.links, links_);
  return estimate;
}

}  // namespace sitepath
