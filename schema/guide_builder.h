// Builds the states of an inferred schema, each a set of pages, by following the links from the
// roots class by class.
//
// An exact state stands for one set, as in a DataGuide. A shared state stands for every set that
// is entered by one section and has one future. When a set joins it, the pages that are new to it
// are pushed on through its edges, which keeps the graph conforming. If those lead to a wider
// future than an edge's target has, the edge is turned to a state with that future. Futures only
// grow, so this ends.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "base/budget.h"
#include "schema/futures.h"
#include "schema/growing_extent.h"
#include "schema/schema.h"
#include "schema/sections.h"

namespace sitepath {

class GuideBuilder {
 public:
  // Without `futures` every state is exact, and running out of states throws BudgetSpent. With
  // them, `most_states` must leave one for each section and one for the root.
  GuideBuilder(const Adjacency& links, const Sections& sections, size_t most_states,
               Futures* futures);

  // Throws BudgetSpent if the extents grow past a few times the graph.
  void build(const PageList& roots);

  // `outline` has the name and the via.
  Schema finish(Schema outline, const Graph& graph) &&;

 private:
  struct State {
    SectionId section;
    StateId parent;
    FutureId future = FutureId::none();  // Only a shared state has one.
    GrowingExtent extent;                // Its news have not been expanded.
    std::map<ClassId, StateId> next;
    bool is_merged = false;  // Not every way into it reaches all of its extent.
  };

  StateId add_state(SectionId section, StateId parent, FutureId future);
  void widen(StateId id, const PageList& pages);
  void expand(StateId state);
  bool may_lead_to_exact_states(StateId state, const PageList& pages) const;
  void follow(StateId state, ClassId link_class, PageList pages, bool may_be_exact);
  StateId exact_state_for(const PageList& pages, SectionId section, StateId parent,
                          bool may_be_new);
  StateId shared_state_for(FutureId future, SectionId section, StateId parent);
  PageList all_targets(StateId state, ClassId link_class);
  StateSet reachable_from(std::vector<StateId> states) const;
  std::vector<std::string> state_names(const std::vector<StateId>& kept) const;

  const Adjacency& links_;
  const Sections& sections_;
  size_t most_states_;
  Futures* futures_;
  FutureId whole_future_ = FutureId::none();  // That of the roots, which holds every other.
  // Each section keeps one state free for the whole future, so that every set has a state to join.
  size_t reserved_;
  std::deque<State> states_;
  std::map<std::pair<SectionId, PageList>, StateId> by_pages_;
  std::vector<std::map<FutureId, StateId>> by_future_;  // By section.

  std::deque<StateId> open_;
  std::vector<PageList> targets_;  // By class, while a state is expanded.
  uint64_t most_steps_;
  Budget budget_;
};

}  // namespace sitepath
