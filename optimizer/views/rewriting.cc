#include "optimizer/views/rewriting.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "base/bounds.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// Calls visit(subset) for each subset of this size, until it returns true.
template <class Visit>
bool any_subset(std::span<const ClassId> members, size_t size, const ClassSet& chosen,
                const Visit& visit) {
  if (size == 0) return visit(chosen);
  for (size_t first = 0; first + size <= members.size(); ++first) {
    if (any_subset(members.subspan(first + 1), size - 1,
                   chosen | ClassSet::of(members.subspan(first, 1)), visit))
      return true;
  }
  return false;
}

}  // namespace

Rewriter::Rewriter(const Automaton& query, std::span<const Automaton> views, size_t class_count,
                   Budget& budget)
    : class_count_(class_count), budget_(budget), modes_(1), query_(flattened(query)) {
  for (const Automaton& view : views) views_.push_back(flattened(trim(view)));
  // Without its sink, a view that leaves the query's language would seem to lead nowhere, and be
  // allowed.
  const Automaton whole =
      complete(minimize(query_, budget), ClassSet::first(modes_.size() * class_count));
  failing_.initial = whole.initial;
  for (const StateId state : whole.ids()) failing_.add_state(!whole[state].accepting);
  for (const ClassId view : Ids<ClassId>(views.size())) {
    if (views_[view].size() > 0) usable_.insert(view);
    for (const StateId from : whole.ids()) {
      for (const StateId to : states_after(views_[view], whole, from, budget).members())
        failing_.add(from, ClassSet::of(std::array{view}), to);
    }
  }
}

Automaton Rewriter::flattened(Automaton automaton) {
  for (Automaton::State& state : automaton.states) {
    for (Transition& step : state.transitions) {
      note_work(modes_.size());
      const auto mode = static_cast<size_t>(std::ranges::find(modes_, step.mode) - modes_.begin());
      if (mode == modes_.size()) modes_.push_back(step.mode);
      if (mode == 0) continue;
      for (const ClassId link_class : std::exchange(step.classes, {}).members())
        step.classes.insert(ClassId(mode * class_count_ + link_class));
      step.mode = {};
    }
  }
  return automaton;
}

Automaton Rewriter::rewrite(const ViewSet& views) {
  Automaton failing = failing_;
  for (Automaton::State& state : failing.states)
    std::erase_if(state.transitions,
                  [&](const Transition& step) { return !step.classes.meets(views); });
  return reduce(complement(failing, views & usable_, budget_), budget_);
}

// Each transition becomes a copy of its view, entered and left by empty moves, which are then
// closed over.
Automaton Rewriter::expanded(const Automaton& rewriting) const {
  Automaton parts{.initial = rewriting.initial};
  for (const Automaton::State& state : rewriting.states) parts.add_state(state.accepting);
  Automaton empty_moves{.states = std::vector<Automaton::State>(rewriting.size())};
  const ClassSet any = ClassSet::first(1);
  std::map<std::pair<ClassId, StateId>, size_t> copies;
  for (const StateId from : rewriting.ids()) {
    for (const Transition& step : rewriting[from].transitions) {
      for (const ClassId view : step.classes.members()) {
        const auto [copy, is_new] = copies.try_emplace({view, step.to}, parts.size());
        if (is_new) {
          for (const Automaton::State& state : views_[view].states) {
            const StateId own = parts.add_state();
            for (const Transition& inner : state.transitions)
              parts.add(own, inner.classes, StateId(copy->second + inner.to));
            empty_moves.add(empty_moves.add_state(), state.accepting ? any : ClassSet(), step.to);
          }
        }
        for (const StateId start : views_[view].initial)
          empty_moves.add(from, any, StateId(copy->second + start));
      }
    }
  }
  Automaton closed{.initial = parts.initial};
  for (const StateId state : parts.ids()) {
    Automaton::State& own = closed.states.emplace_back();
    for (const StateId other : reachable(empty_moves, StateSet::of(std::array{state})).members()) {
      budget_.spend(1 + parts[other].transitions.size());
      own.accepting = own.accepting || parts[other].accepting;
      own.transitions.insert(own.transitions.end(), parts[other].transitions.begin(),
                             parts[other].transitions.end());
    }
  }
  return closed;
}

std::optional<std::vector<Transition>> Rewriter::missed_path(const Automaton& rewriting) {
  const std::optional<ClassWord> word = missed_word(query_, expanded(rewriting), budget_);
  if (!word) return std::nullopt;
  std::vector<Transition> steps;
  for (const ClassId letter : *word)
    steps.push_back({ClassSet::of(std::array{ClassId(letter % class_count_)}), StateId(0),
                     modes_[letter / class_count_]});
  return steps;
}

Rewriter::ViewSet Rewriter::fewest_exact(const ViewSet& fixed, const ViewSet& views) {
  // Those that no word of the rewriting holds need not be tried.
  ViewSet useful;
  for (const Automaton::State& state : rewrite(fixed | views).states) {
    for (const Transition& step : state.transitions) useful |= step.classes & views;
  }
  const std::vector<ClassId> members = useful.members();
  for (size_t size = 0; size < members.size(); ++size) {
    const bool found = any_subset(members, size, {}, [&](const ViewSet& subset) {
      if (!is_exact(fixed | subset)) return false;
      useful = subset;
      return true;
    });
    if (found) break;
  }
  return useful;
}

std::optional<Rewriter::ViewSet> Rewriter::best_partial(const ViewSet& given,
                                                        const ViewSet& elementary,
                                                        const ViewSet& other_atomic) {
  if (!is_exact(given | elementary | other_atomic)) return std::nullopt;
  const size_t elementary_count = fewest_exact(given | other_atomic, elementary).count();
  const std::vector<ClassId> elementaries = elementary.members();
  const std::vector<ClassId> others = other_atomic.members();
  std::optional<ViewSet> best;
  for (size_t other_count = 0; !best; ++other_count) {
    any_subset(elementaries, elementary_count, {}, [&](const ViewSet& some) {
      return any_subset(others, other_count, some, [&](const ViewSet& added) {
        if (!is_exact(given | added)) return false;
        const ViewSet used = added | fewest_exact(added, given);
        if (!best || used.count() < best->count()) best = used;
        return false;
      });
    });
  }
  return best;
}

}  // namespace sitepath
