// Offers the plans that a schema makes possible: pruned traversals and state extents.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/error.h"
#include "optimizer/extents/direct_answer.h"
#include "optimizer/planning.h"
#include "optimizer/pruning/and_or.h"
#include "optimizer/pruning/bindings.h"
#include "optimizer/pruning/two_phase.h"
#include "query/automaton_ops.h"
#include "query/printer.h"

namespace sitepath {
namespace {

// The work of one schema edge for one state of a path, in steps of the cost model.
constexpr double kStepsPerProductEdge = 150;
// The same when the schema is only walked.
constexpr double kStepsPerWalkedEdge = 6;

bool covers(const Schema& schema, const Automaton& path) {
  const ClassSet via = ClassSet::of(schema.via.all());
  return path.all_transitions(
      [&](const Transition& step) { return step.mode.backward || step.classes.within(via); });
}

// For each anchored path: the written schemas that cover it, and the inferred ones that cover it
// with the fewest links to spare.
std::vector<const Schema*> schemas_to_try(const Planning& planning) {
  if (!planning.options.schema.empty()) return {&planning.site.schema(planning.options.schema)};
  std::set<const Schema*> chosen;
  for (const size_t path : planning.paths) {
    if (!planning.plan.query.paths[path].is_anchored()) continue;
    size_t narrowest = ~size_t{0};
    for (const Schema& schema : planning.site.schemas) {
      if (schema.inferred && covers(schema, planning.automata[path]))
        narrowest = std::min(narrowest, schema.via.size());
    }
    for (const Schema& schema : planning.site.schemas) {
      if ((!schema.inferred || schema.via.size() == narrowest) &&
          covers(schema, planning.automata[path]))
        chosen.insert(&schema);
    }
  }
  return {chosen.begin(), chosen.end()};
}

class SchemaPlanner {
 public:
  SchemaPlanner(Planning& planning, const Schema& schema, uint64_t budget)
      : planning_(planning), plan_(planning.plan), schema_(schema), steps_(budget) {}

  void offer_direct_answers() {
    const ClassSet via = ClassSet::of(schema_.via.all());
    for (const size_t path : planning_.paths) {
      const PathCondition& condition = plan_.query.paths[path];
      const Automaton& automaton = planning_.automata[path];
      if (!condition.is_rooted() || !condition.text_variables.empty() ||
          !automaton.is_plain_within(via))
        continue;
      std::optional<Access> access =
          answer_from_extents({schema_, automaton, {}, hits_for(path), steps_}, plan_.schema_edges);
      if (!access) continue;
      planning_.offer(path, std::move(*access));
      answered_.insert(path);
    }
  }

  void offer_pruned_plans() {
    const std::optional<Technique> asked = planning_.options.technique;
    // With one path the two phases find nothing that the AND/OR graph does not.
    const bool is_join = planning_.paths.size() > 1;
    if (asked == Technique::kBindings &&
        prune(Technique::kBindings, by_checking_bindings, "checking every binding"))
      return;
    if ((asked == Technique::kTwoPhase || (is_join && planning_.wants(Technique::kExtents))) &&
        prune(Technique::kTwoPhase, by_two_phases, "two-phase pruning"))
      return;
    prune(Technique::kPrune, by_and_or_graph, "pruning");
  }

 private:
  // False if the budget ran out.
  bool prune(Technique technique, Pruner::Method method, std::string_view name) {
    try {
      Budget budget(steps_);
      Pruner pruner(schema_, plan_.query, planning_.automata, plan_.word_hits, budget);
      std::vector<Product::Pruned> pruned = pruner.prune(method);
      plan_.schema_edges += pruner.schema_edges_read();
      const bool is_empty = std::ranges::any_of(
          plan_.query.top.paths, [&](size_t path) { return pruned[path].automaton.size() == 0; });
      if (is_empty && plan_.why_empty.empty())
        plan_.why_empty = fmt::format("the schema '{}' proves the answer empty: {}", schema_.name,
                                      why_empty(pruner));
      for (const size_t path : planning_.paths) {
        if (is_empty) pruned[path] = {};
        if (planning_.wants(Technique::kExtents) && !is_empty) offer_extents(path, pruned[path]);
        offer_traversal(
            is_empty && planning_.options.technique ? *planning_.options.technique : technique,
            path, std::move(pruned[path]));
      }
      return true;
    } catch (const BudgetSpent&) {
      planning_.note_budget_spent(name, "schema", schema_.name);
      return false;
    }
  }

  std::string why_empty(Pruner& pruner) const {
    const BlockStart start = pruner.start_of(plan_.query.top);
    for (const size_t index : plan_.query.top.paths) {
      const PathCondition& path = plan_.query.paths[index];
      const NodeSet ends = pruner.product(index).ends(
          start.seeds[path.source].value_or(NodeSet::first(schema_.size() + 1)));
      const std::string condition = print(to_syntax(plan_.query, path));
      if (ends.empty()) return "none of its paths matches " + condition;
      if (!ends.meets(start.allowed[path.target]))
        return fmt::format("no page with the words lies in a state that {} reaches", condition);
    }
    return "its states leave no way to meet all the conditions together";
  }

  void offer_traversal(Technique technique, size_t path, Product::Pruned pruned) {
    const bool is_anchored = plan_.query.paths[path].is_anchored();
    const bool leaves_schema =
        std::ranges::count(pruned.pairs, unknown_state(schema_), &Product::Pair::schema_state) > 0;
    Cost cost = pruned.cost_of(StateSet::first(pruned.automaton.size()));
    cost.links = std::min(cost.links, planning_.costs.links());
    std::shared_ptr<KeptProduct> product;
    if (planning_.options.keeps_products) {
      product = std::make_shared<KeptProduct>(
          KeptProduct{pruned.automaton, planning_.automata[path], schema_.inferred, {}});
      for (const Product::Pair& pair : pruned.pairs)
        product->path_states.push_back(pair.path_state);
    }
    // A page is visited once for each state that it is reached in, so fewer states are faster.
    Automaton automaton = planning_.is_automatic() && is_anchored
                              ? std::move(pruned.automaton)
                              : smallest_form(std::move(pruned.automaton));
    if (!is_anchored || leaves_schema) cost = planning_.cost_of_carrying(path, automaton);
    const char* method = technique == Technique::kTwoPhase   ? " in two phases"
                         : technique == Technique::kBindings ? " and its bindings"
                                                             : "";
    planning_.offer(path,
                    {technique,
                     fmt::format("traverse the graph, pruned by the schema '{}'{}{}", schema_.name,
                                 hits_for(path) != nullptr ? " ⊓ the word index W" : "", method),
                     cost,
                     std::move(automaton),
                     {},
                     {},
                     product});
  }

  Automaton smallest_form(Automaton automaton) const {
    try {
      Budget budget(steps_ / 10);
      Automaton minimal = minimize(automaton, budget);
      return minimal.size() <= automaton.size() ? minimal : automaton;
    } catch (const BudgetSpent&) {
      return automaton;
    }
  }

  const PageList* hits_for(size_t path) const { return planning_.target_hits[path]; }

  void offer_extents(size_t path, const Product::Pruned& pruned) {
    const PathCondition& condition = plan_.query.paths[path];
    if (!condition.is_rooted() || !condition.text_variables.empty() || pruned.automaton.size() == 0)
      return;
    ExtentRequest request{schema_, planning_.automata[path], {}, hits_for(path),
                          steps_,  !planning_.is_automatic()};
    for (const StateId state : accepting_states(pruned.automaton).members())
      request.ends.insert(pruned.pairs[state].schema_state);
    if (std::optional<Access> access =
            answered_.contains(path) ? std::nullopt : extent_access(request, plan_.notes)) {
      if (request.ends.contains(unknown_state(schema_)))
        access->cost.steps += planning_.naive[path].cost.steps;
      planning_.offer(path, std::move(*access));
    }
    if (planning_.options.lists_solutions)
      list_solutions(request, print(to_syntax(plan_.query, condition)));
  }

  void list_solutions(const ExtentRequest& request, const std::string& condition) {
    try {
      for (const std::string& solution : describe_all_solutions(request))
        plan_.solutions.push_back(fmt::format("{} in '{}': {}", condition, schema_.name, solution));
    } catch (const BudgetSpent&) {
      plan_.notes.push_back(
          fmt::format("{} has too many state-extent solutions in the schema '{}' to list",
                      condition, schema_.name));
    }
  }

  Planning& planning_;
  Plan& plan_;
  const Schema& schema_;
  uint64_t steps_;
  std::set<size_t> answered_;  // The paths that need no link already.
};

}  // namespace

void add_schema_candidates(Planning& planning) {
  // The share of a flood that passes before a menu leads back to the roots.
  constexpr double kShareBeforeMenu = 0.02;
  double path_states = 0;
  for (const size_t path : planning.paths) {
    path_states += static_cast<double>(planning.automata[path].size());
    const PathCondition& condition = planning.plan.query.paths[path];
    std::optional<Access> flood =
        planning.is_automatic() && condition.is_rooted() && condition.text_variables.empty()
            ? flood_access(planning.automata[path], planning.site.graph)
            : std::nullopt;
    if (!flood) continue;
    const Cost& naive = planning.naive[path].cost;
    flood->cost = {kShareBeforeMenu * naive.links,
                   kShareBeforeMenu * naive.steps + 2 * kStepsPerPage * planning.costs.pages()};
    planning.offer(path, std::move(*flood));
  }
  if (planning.is_automatic() && planning.links_at_stake() == 0) return;
  for (const Schema* schema : schemas_to_try(planning)) {
    const auto pays = [&](double steps_per_edge) {
      return !planning.is_automatic() ||
             (planning.links_at_stake() > 0 &&
              steps_per_edge * path_states * static_cast<double>(schema->edges.link_count()) <=
                  Planning::allowance(planning.steps_at_stake()));
    };
    SchemaPlanner planner(planning, *schema, planning.budget_for_stake(planning.steps_at_stake()));
    if (planning.wants(Technique::kExtents) && pays(kStepsPerWalkedEdge))
      planner.offer_direct_answers();
    if (pays(kStepsPerProductEdge)) {
      planner.offer_pruned_plans();
    } else if (planning.links_at_stake() > 0) {
      planning.plan.notes.push_back(fmt::format(
          "auto did not prune by the schema '{}': that would cost more than it could save",
          schema->name));
    }
  }
}

}  // namespace sitepath
