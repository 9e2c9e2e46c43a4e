#include "schema/inference.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <utility>

#include "base/budget.h"
#include "base/error.h"
#include "base/sorted.h"
#include "query/automaton_ops.h"
#include "query/parser.h"
#include "schema/sections.h"

namespace sitepath {
namespace {

class GuideBuilder {
 public:
  GuideBuilder(const Adjacency& links, const Sections& sections, size_t most_states)
      : links_(links),
        sections_(sections),
        most_states_(most_states),
        unopened_(sections.names.size()),
        states_of_section_(sections.names.size()),
        targets_(sections.of_class.size()),
        budget_(4 * (links.link_count() + links.node_count()) + 1'000'000) {}

  // Throws BudgetSpent.
  void build(const PageList& roots) {
    widen(add_state(SectionId::none(), StateId(0)), roots);
    while (!open_.empty()) {
      const StateId state = open_.front();
      open_.pop_front();
      expand(state);
    }
  }

  Schema finish(const std::string& name, SchemaShape shape, const Graph& graph) const {
    shape.automaton.initial = {StateId(0)};
    StateSet merged;
    for (const State& state : states_) {
      const StateId id = shape.automaton.add_state();
      std::map<StateId, ClassSet> edges;
      for (const auto& [link_class, target] : state.next) edges[target].insert(link_class);
      for (auto& [target, classes] : edges) shape.automaton.add(id, std::move(classes), target);
      if (state.merged) merged.insert(id);
    }
    shape.state_names = state_names();
    Schema schema = fit_schema(name, shape, graph);
    const StateSet inexact = reachable(shape.automaton, merged);
    std::vector<uint8_t> exact;
    for (const StateId state : shape.automaton.ids())
      exact.push_back(inexact.contains(state) ? 0 : 1);
    schema.exact = Column(std::move(exact));
    return schema;
  }

 private:
  struct State {
    SectionId section;
    StateId parent;
    BitSet<PageId> extent;
    size_t size = 0;
    PageList unexpanded;
    std::map<ClassId, StateId> next;
    bool merged = false;
  };

  StateId add_state(SectionId section, StateId parent) {
    states_.push_back({section, parent});
    return StateId(states_.size() - 1);
  }

  void widen(StateId id, const PageList& pages) {
    State& state = states_[id];
    const bool was_open = !state.unexpanded.empty();
    const size_t size_before = state.size;
    for (const PageId page : pages) {
      if (!state.extent.insert(page)) continue;
      budget_.spend(1 + links_.out.length(page));
      ++state.size;
      state.unexpanded.push_back(page);
    }
    if (!was_open && !state.unexpanded.empty()) open_.push_back(id);
    if (size_before > 0 && (state.size != size_before || state.size != pages.size()))
      state.merged = true;
  }

  void expand(StateId state) {
    std::vector<ClassId> classes;
    for (const PageId page : std::exchange(states_[state].unexpanded, {})) {
      links_.for_each_out(page, [&](LinkId, PageId target, ClassId link_class) {
        if (targets_[link_class].empty()) classes.push_back(link_class);
        targets_[link_class].push_back(target);
      });
    }
    // The largest sets have the most to lose by a merge, so they choose first.
    std::ranges::sort(classes, {}, [&](ClassId link_class) {
      return std::pair(-static_cast<int64_t>(targets_[link_class].size()), link_class);
    });
    for (const ClassId link_class : classes) {
      PageList pages = std::exchange(targets_[link_class], {});
      sort_unique(pages);
      const auto known = states_[state].next.find(link_class);
      const StateId target = known != states_[state].next.end()
                                 ? known->second
                                 : state_for(pages, sections_.of_class[link_class], state);
      states_[state].next[link_class] = target;
      widen(target, pages);
    }
  }

  StateId state_for(const PageList& pages, SectionId section, StateId parent) {
    if (const auto same = by_pages_.find({section, pages}); same != by_pages_.end())
      return same->second;
    std::vector<StateId>& siblings = states_of_section_[section];
    if (siblings.empty()) {
      --unopened_;
    } else if (states_.size() + unopened_ >= most_states_) {
      return nearest(pages, siblings);
    }
    return by_pages_[{section, pages}] = siblings.emplace_back(add_state(section, parent));
  }

  // By the size of the symmetric difference.
  StateId nearest(const PageList& pages, const std::vector<StateId>& candidates) {
    budget_.spend(pages.size() * candidates.size() / 8);
    return std::ranges::min(candidates, {}, [&](StateId candidate) {
      const State& state = states_[candidate];
      return state.size + pages.size() - 2 * std::ranges::count_if(pages, [&](PageId page) {
                                           return state.extent.contains(page);
                                         });
    });
  }

  // The largest state of a section has its name. The others add the section that leads to them.
  std::vector<std::string> state_names() const {
    const auto section_name = [&](size_t state) {
      return state == 0 ? "root" : sections_.names[states_[state].section];
    };
    std::vector<size_t> order(states_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin() + 1, order.end(),
                     [&](size_t a, size_t b) { return states_[a].size > states_[b].size; });
    std::vector<std::string> names(states_.size());
    std::map<std::string, int> uses;
    for (const size_t state : order) {
      std::string name = section_name(state);
      if (uses.contains(name)) name = entered_state_name(name, section_name(states_[state].parent));
      const int count = ++uses[name];
      names[state] = count == 1 ? name : fmt::format("{} ({})", name, count);
    }
    return names;
  }

  const Adjacency& links_;
  const Sections& sections_;
  size_t most_states_;
  size_t unopened_;  // Sections without a state yet. One is kept free for each.
  std::deque<State> states_;
  std::vector<std::vector<StateId>> states_of_section_;
  std::map<std::pair<SectionId, PageList>, StateId> by_pages_;

  std::deque<StateId> open_;
  std::vector<PageList> targets_;  // By class, while a state is expanded.
  Budget budget_;
};

Schema try_inference(const std::string& name, SchemaShape shape, const Graph& graph,
                     size_t most_states) {
  const Adjacency links = graph.edges_with(shape.via).restricted_to(shape.via);
  const Sections sections = most_states > 1
                                ? divide_into_sections(graph.alphabet, shape.via, most_states - 1)
                                : Sections();
  const size_t fewest = sections.names.size() + 1;
  for (size_t states = most_states; most_states > 1; states = std::max(fewest, states / 16)) {
    try {
      GuideBuilder builder(links, sections, states);
      builder.build(graph.roots.copy());
      return builder.finish(name, shape, graph);
    } catch (const BudgetSpent&) {
      if (states == fewest) break;
    }
  }
  shape.automaton = any_run(shape.via);
  shape.automaton.states[0].accepting = false;
  shape.state_names = {"root"};
  return fit_schema(name, shape, graph);
}

}  // namespace

Schema infer_schema(const std::string& name, const std::string& via_text, const Graph& graph,
                    size_t most_states) {
  Schema schema =
      try_inference(name, {.via_text = via_text, .via = via_classes(via_text, graph.alphabet)},
                    graph, most_states);
  schema.inferred = true;
  return schema;
}

}  // namespace sitepath
