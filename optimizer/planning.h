// What the parts of the planner share while they add candidates to a plan.
#pragma once

#include <span>
#include <vector>

#include "optimizer/cost.h"
#include "optimizer/planner.h"

namespace sitepath {

struct Planning {
  const Site& site;
  const PlanOptions& options;
  Plan& plan;
  CostModel costs;
  std::vector<size_t> paths;               // Those in use.
  std::vector<CostModel::Start> starts;    // By path: what its source is expected to hold.
  std::vector<CostModel::Estimate> naive;  // By path.
  // By path: its automaton, with the checks narrowed if that was worth reading the links.
  std::vector<Automaton> automata;

  std::vector<const PageList*> target_hits;  // By path: the word index's pages for its target.

  bool is_automatic() const { return !options.technique; }
  bool wants(Technique technique) const { return is_automatic() || options.technique == technique; }
  void offer(size_t path, Access access) {
    plan.paths[path].candidates.push_back(std::move(access));
  }

  // For another automaton in place of the path's own, run as often as that would be.
  Cost cost_of_carrying(size_t path, const Automaton& automaton,
                        std::span<const Adjacency> views = {}) const;

  // The steps of the cheapest candidate so far: the most that more planning could save.
  double steps_at_stake(size_t path) const;
  double steps_at_stake() const;
  double links_at_stake() const;

  // The steps that planning may take to save `stake`, and the same as the size of a Budget.
  static double allowance(double stake);
  uint64_t budget_for_stake(double stake) const;
  uint64_t budget_for(size_t path) const { return budget_for_stake(steps_at_stake(path)); }
  void note_budget_spent(std::string_view step, std::string_view kind, std::string_view name);
};

void add_index_candidates(Planning& planning);
void add_schema_candidates(Planning& planning);
void add_view_candidates(Planning& planning);

}  // namespace sitepath
