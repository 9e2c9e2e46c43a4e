#include "schema/guide_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/error.h"
#include "base/sorted.h"

namespace sitepath {

GuideBuilder::GuideBuilder(const Adjacency& links, const Sections& sections, size_t most_states,
                           Futures* futures)
    : links_(links),
      sections_(sections),
      most_states_(most_states),
      futures_(futures),
      reserved_(futures == nullptr ? 0 : sections.names.size()),
      by_future_(sections.names.size()),
      targets_(sections.of_class.size()),
      most_steps_(4 * (links.link_count() + links.node_count()) + 1'000'000),
      budget_(most_steps_) {}

void GuideBuilder::build(const PageList& roots) {
  if (futures_ != nullptr) whole_future_ = futures_->of(roots);
  widen(add_state(SectionId::none(), StateId(0), FutureId::none()), roots);
  while (!open_.empty()) {
    const StateId state = open_.front();
    open_.pop_front();
    expand(state);
  }
}

StateId GuideBuilder::add_state(SectionId section, StateId parent, FutureId future) {
  states_.push_back({section, parent, future});
  return StateId(states_.size() - 1);
}

void GuideBuilder::widen(StateId id, const PageList& pages) {
  State& state = states_[id];
  const bool was_open = state.extent.has_news();
  const size_t size_before = state.extent.pages().size();
  for (const PageId page : pages) {
    if (state.extent.insert(page, links_.node_count())) budget_.spend(1 + links_.out.length(page));
  }
  if (!was_open && state.extent.has_news()) open_.push_back(id);
  const size_t size = state.extent.pages().size();
  if (size_before > 0 && (size != size_before || size != pages.size())) state.is_merged = true;
}

// Round a cycle the sets never repeat soon, and tell pruning nothing more. So exact states are kept
// for the first click and for what comes before any cycle, and get at most half of the budgets.
bool GuideBuilder::may_lead_to_exact_states(StateId state, const PageList& pages) const {
  if (futures_ == nullptr) return true;
  if (states_[state].future.exists() || 2 * budget_.spent() > most_steps_) return false;
  return state == 0 ||
         std::ranges::none_of(pages, [&](PageId page) { return futures_->is_on_cycle(page); });
}

void GuideBuilder::expand(StateId state) {
  const PageList pages = states_[state].extent.take_news();
  std::vector<ClassId> classes;
  for (const PageId page : pages) {
    links_.for_each_out(page, [&](LinkId, PageId target, ClassId link_class) {
      if (targets_[link_class].empty()) classes.push_back(link_class);
      targets_[link_class].push_back(target);
    });
  }
  // The largest sets have the most to lose by a merge, so they choose first.
  std::ranges::sort(classes, {}, [&](ClassId link_class) {
    return std::pair(-static_cast<int64_t>(targets_[link_class].size()), link_class);
  });
  const bool may_be_exact = may_lead_to_exact_states(state, pages);
  for (const ClassId link_class : classes)
    follow(state, link_class, std::exchange(targets_[link_class], {}), may_be_exact);
}

void GuideBuilder::follow(StateId state, ClassId link_class, PageList pages, bool may_be_exact) {
  sort_unique(pages);
  const SectionId section = sections_.of_class[link_class];
  StateId& target = states_[state].next.try_emplace(link_class, StateId::none()).first->second;
  // An exact state is expanded once, so only a shared one has an edge for the class already.
  if (!target.exists() && !states_[state].future.exists())
    target = exact_state_for(pages, section, state, may_be_exact);
  if (!target.exists()) {
    target = shared_state_for(futures_->of(pages), section, state);
  } else if (const FutureId held = states_[target].future; held.exists()) {
    if (const FutureId needed = futures_->joined(held, futures_->of(pages)); needed != held) {
      target = shared_state_for(needed, section, state);
      pages = all_targets(state, link_class);
    }
  }
  widen(target, pages);
}

// None if the set is to join a shared state.
StateId GuideBuilder::exact_state_for(const PageList& pages, SectionId section, StateId parent,
                                      bool may_be_new) {
  if (const auto same = by_pages_.find({section, pages}); same != by_pages_.end())
    return same->second;
  if (futures_ == nullptr && states_.size() == most_states_)
    throw BudgetSpent("the DataGuide has too many states");
  if (futures_ != nullptr && (!may_be_new || 2 * (states_.size() + reserved_) >= most_states_))
    return StateId::none();
  return by_pages_[{section, pages}] = add_state(section, parent, FutureId::none());
}

StateId GuideBuilder::shared_state_for(FutureId future, SectionId section, StateId parent) {
  std::map<FutureId, StateId>& siblings = by_future_[section];
  if (!siblings.contains(future) && states_.size() + reserved_ >= most_states_) {
    // No state is left, so the set joins the one with the narrowest future that holds its own.
    budget_.spend(siblings.size());
    FutureId narrowest = whole_future_;
    for (const auto& [other, state] : siblings) {
      if (futures_->includes(other, future) &&
          futures_->size_of(other) < futures_->size_of(narrowest))
        narrowest = other;
    }
    future = narrowest;
  }
  const auto [entry, is_new] = siblings.try_emplace(future);
  if (is_new) {
    reserved_ -= future == whole_future_ ? 1 : 0;
    entry->second = add_state(section, parent, future);
  }
  return entry->second;
}

// Of the whole extent, and not only of the pages that are new to it.
PageList GuideBuilder::all_targets(StateId state, ClassId link_class) {
  PageList targets;
  for (const PageId page : states_[state].extent.pages()) {
    budget_.spend(1 + links_.out.length(page));
    links_.for_each_out(page, [&](LinkId, PageId target, ClassId its_class) {
      if (its_class == link_class) targets.push_back(target);
    });
  }
  sort_unique(targets);
  return targets;
}

StateSet GuideBuilder::reachable_from(std::vector<StateId> states) const {
  StateSet reached = StateSet::of(states);
  for (size_t next = 0; next < states.size(); ++next) {
    for (const auto& [link_class, target] : states_[states[next]].next) {
      if (reached.insert(target)) states.push_back(target);
    }
  }
  return reached;
}

Schema GuideBuilder::finish(Schema outline, const Graph& graph) && {
  // Turning an edge may have left a state that nothing leads to.
  const std::vector<StateId> kept = reachable_from({StateId(0)}).members();
  std::vector<NodeId> numbers(states_.size());
  for (const NodeId number : Ids<NodeId>(kept.size())) numbers[kept[number]] = number;
  std::vector<StateId> merged;
  for (const StateId state : Ids<StateId>(states_.size())) {
    if (states_[state].is_merged) merged.push_back(state);
  }
  const StateSet inexact = reachable_from(std::move(merged));

  std::vector<Arc> edges;
  std::vector<uint8_t> exact;
  for (const StateId state : kept) {
    for (const auto& [link_class, target] : states_[state].next)
      edges.push_back({numbers[state], numbers[target], link_class});
    exact.push_back(inexact.contains(state) ? 0 : 1);
  }
  outline.state_names = {make_lists<char>(state_names(kept))};
  outline.edges = Adjacency::from(kept.size(), std::move(edges));
  // It may also have left pages in a state that no path takes there, so the extents are found anew.
  states_.clear();
  by_pages_.clear();
  Schema schema = with_extents(std::move(outline), graph);
  schema.exact = Column(std::move(exact));
  return schema;
}

// The largest state of a section has its name. The others add the section that leads to them.
std::vector<std::string> GuideBuilder::state_names(const std::vector<StateId>& kept) const {
  const auto section_name = [&](StateId state) {
    return state == 0 ? "root" : sections_.names[states_[state].section];
  };
  std::vector<size_t> order(kept.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin() + 1, order.end(), [&](size_t a, size_t b) {
    return states_[kept[a]].extent.pages().size() > states_[kept[b]].extent.pages().size();
  });
  std::vector<std::string> names(kept.size());
  std::map<std::string, int> uses;
  for (const size_t place : order) {
    std::string name = section_name(kept[place]);
    if (uses.contains(name))
      name = entered_state_name(name, section_name(states_[kept[place]].parent));
    const int count = ++uses[name];
    names[place] = count == 1 ? name : fmt::format("{} ({})", name, count);
  }
  return names;
}

}  // namespace sitepath
