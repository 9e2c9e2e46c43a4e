#include "optimizer/planner.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "optimizer/containment/redundancy.h"
#include "optimizer/planning.h"
#include "optimizer/pruning/two_phase.h"
#include "query/automaton_ops.h"
#include "query/compile.h"
#include "query/located_error.h"
#include "query/parser.h"

namespace sitepath {
namespace {

// The share of pages that a condition on a field is taken to let through.
double selectivity(const FieldComparison& comparison, double pages) {
  const bool names_one = comparison.op == Operator::kEqual &&
                         (comparison.field == Field::kUrl || comparison.field == Field::kTitle);
  return names_one ? 1 / pages : 0.25;
}

// Estimates how many pages each variable holds, and offers plain traversals for each path.
void add_traversals(Planning& planning, const Block& block, std::vector<double> sizes) {
  const ResolvedQuery& query = planning.plan.query;
  const CostModel& costs = planning.costs;
  std::vector<const PageList*> hits(sizes.size());
  for (const size_t index : block.words) {
    const VariableId variable = query.words[index].variable;
    hits[variable] = &planning.plan.word_hits[index];
    sizes[variable] = std::min(sizes[variable], static_cast<double>(hits[variable]->size()));
  }
  for (const auto& [variable, comparison] : block.fields)
    sizes[variable] *= selectivity(comparison, costs.pages());

  std::vector<size_t> anchored_first = block.paths;
  std::ranges::stable_partition(anchored_first,
                                [&](size_t index) { return query.paths[index].is_anchored(); });
  for (const size_t index : anchored_first) {
    const PathCondition& path = query.paths[index];
    planning.target_hits[index] = hits[path.target];
    planning.starts[index] = path.is_anchored() ? costs.at(path.anchor, false, true)
                                                : costs.anywhere(sizes[path.source]);
    planning.naive[index] = costs.traversal(path.automaton, planning.starts[index]);
    // Where both ends are needed, the solver makes a search for each page at one of them.
    const auto is_needed = [&](VariableId variable) {
      return query.variables[variable].selected || query.uses(variable, query.top) > 1;
    };
    const bool makes_pairs = path.source == path.target ||
                             (query.variables[path.source].selected && is_needed(path.target));
    if (!path.is_anchored() && makes_pairs) {
      Cost& cost = planning.naive[index].cost;
      cost.steps =
          std::max(cost.steps, std::min(sizes[path.source], sizes[path.target]) *
                                   costs.traversal(path.automaton, costs.anywhere(1)).cost.steps);
    }
    planning.offer(index, {Technique::kNaive, "traverse the graph", planning.naive[index].cost,
                           path.automaton});

    const bool target_is_known = hits[path.target] != nullptr || sizes[path.target] < costs.pages();
    if (path.is_anchored() && path.text_variables.empty() && target_is_known &&
        planning.wants(Technique::kBackward)) {
      const CostModel::Start targets = hits[path.target] != nullptr
                                           ? costs.at(*hits[path.target], true, false)
                                           : costs.anywhere(sizes[path.target]);
      Cost cost = costs.traversal(reverse(path.automaton), targets).cost;
      cost.steps *= 1.5;  // The way back.
      planning.offer(index, {Technique::kBackward,
                             hits[path.target] != nullptr
                                 ? "start from the word index's pages and check the path backwards"
                                 : "start from the target's pages and check the path backwards",
                             cost, path.automaton});
    }
    sizes[path.target] = std::min(sizes[path.target], planning.naive[index].answers);
  }
  for (const Block& inner : block.negations) add_traversals(planning, inner, sizes);
}

void narrow_automata(Planning& planning) {
  constexpr double kStepsPerCheck = 10;
  for (const size_t index : planning.paths) {
    Automaton& automaton = planning.automata[index];
    if (automaton.all_transitions([](const Transition& step) { return !step.mode.check; }))
      continue;
    // A single traversal tries no more links than narrowing does, so only a forced plan or a join
    // gains.
    if (planning.is_automatic() &&
        planning.steps_at_stake(index) < 4 * kStepsPerCheck * planning.costs.links())
      continue;
    automaton = narrow_checks(std::move(automaton), planning.site.graph);
  }
}

Cost cheapest(const PathPlan& path) {
  return std::ranges::min_element(path.candidates, {},
                                  [](const Access& access) { return access.cost.steps; })
      ->cost;
}

// A forced technique that does not apply leaves the path to the strongest candidate that there is.
void choose(PathPlan& path, bool automatic) {
  const auto rank = [&](const Access& access) {
    return automatic ? std::tuple(access.cost.steps, 0.0, 0.0)
                     : std::tuple(-static_cast<double>(access.technique), access.cost.links,
                                  access.cost.steps);
  };
  path.chosen = static_cast<size_t>(std::ranges::min_element(path.candidates, {}, rank) -
                                    path.candidates.begin());
}

}  // namespace

double Planning::steps_at_stake(size_t path) const { return cheapest(plan.paths[path]).steps; }

Cost Planning::cost_of_carrying(size_t path, const Automaton& automaton,
                                std::span<const Adjacency> views) const {
  const double runs =
      naive[path].cost.steps /
      std::max(1.0, costs.traversal(plan.query.paths[path].automaton, starts[path]).cost.steps);
  const Cost once = costs.traversal(automaton, starts[path], views).cost;
  return {once.links, runs * once.steps};
}

double Planning::allowance(double stake) {
  // About a tenth of a millisecond, which is always worth spending to follow fewer links.
  constexpr double kFreeSteps = 100'000;
  return std::max(kFreeSteps, stake / 2);
}

uint64_t Planning::budget_for_stake(double stake) const {
  constexpr double kStepsPerBudgetStep = 20;
  return is_automatic() ? static_cast<uint64_t>(std::min(static_cast<double>(options.budget),
                                                         allowance(stake) / kStepsPerBudgetStep))
                        : options.budget;
}

void Planning::note_budget_spent(std::string_view step, std::string_view kind,
                                 std::string_view name) {
  plan.notes.push_back(
      fmt::format("{} went past the planning budget on the {} '{}', so the planner fell back", step,
                  kind, name));
}

double Planning::links_at_stake() const {
  double links = 0;
  for (const size_t path : paths) links += cheapest(plan.paths[path]).links;
  return links;
}

double Planning::steps_at_stake() const {
  double steps = 0;
  for (const size_t path : paths) steps += steps_at_stake(path);
  return steps;
}

Plan plan_query(const Site& site, std::string_view text, const PlanOptions& options) {
  if (!options.schema.empty()) site.schema(options.schema);
  const Query syntax = parse_query(text);
  Plan plan{.written = pointing_into(
                text, [&] { return resolve(syntax, site.graph.alphabet, &site.graph); })};
  plan.query = plan.written;
  if (options.does_simplify()) {
    concatenate_conditions(plan.query);
    for (const std::string& condition : drop_implied_conditions(plan.query, site.graph.alphabet))
      plan.notes.push_back(fmt::format("dropped {}, which the other conditions imply", condition));
  }
  for (const WordCondition& condition : plan.query.words)
    plan.word_hits.push_back(site.words().matching(condition.words));

  const size_t count = plan.query.paths.size();
  plan.paths.resize(count);
  Planning planning{site,
                    options,
                    plan,
                    CostModel(site.graph),
                    Plan::used_paths(plan.query.top),
                    std::vector<CostModel::Start>(count),
                    std::vector<CostModel::Estimate>(count),
                    {},
                    std::vector<const PageList*>(count)};
  for (const PathCondition& path : plan.query.paths) planning.automata.push_back(path.automaton);
  add_traversals(planning, plan.query.top,
                 std::vector(plan.query.variables.size(), planning.costs.pages()));

  if (options.technique != Technique::kNaive && options.technique != Technique::kBackward)
    narrow_automata(planning);
  if (planning.wants(Technique::kIndex)) add_index_candidates(planning);
  if (planning.is_automatic() ||
      (*options.technique >= Technique::kPrune && *options.technique <= Technique::kExtents))
    add_schema_candidates(planning);
  if (planning.wants(Technique::kViews)) add_view_candidates(planning);
  for (PathPlan& path : plan.paths) {
    if (path.candidates.empty()) path.candidates.emplace_back();
    choose(path, planning.is_automatic());
  }
  return plan;
}

std::optional<Technique> technique_named(const std::string& name) {
  if (name.empty() || name == "auto") return std::nullopt;
  const auto* found = std::ranges::find(kTechniqueNames, name);
  if (found == kTechniqueNames.end()) throw InputError("there is no plan '{}'", name);
  return static_cast<Technique>(found - kTechniqueNames.begin());
}

}  // namespace sitepath
