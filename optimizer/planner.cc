#include "optimizer/planner.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "optimizer/candidates.h"
#include "optimizer/containment/redundancy.h"
#include "optimizer/execution/branch_sizes.h"
#include "optimizer/pruning/two_phase.h"
#include "query/compile.h"
#include "query/located_error.h"
#include "query/parser.h"

namespace sitepath {
namespace {

// Calls the sources of candidates, and chooses among what they return.
//
// If a technique was asked for, only its source is called, with the whole budget. Otherwise the
// cheap sources go first, and each later one gets a budget in proportion to the cost of the best
// candidates so far, since that is the most that it could save.
class Chooser {
 public:
  // May narrow the automata of `query`.
  Chooser(const Site& site, SizedQuery& query, const PlanOptions& options)
      : site_(site),
        query_(query),
        options_(options),
        choices_{std::vector<PathPlan>(query.paths.size()), {}} {}

  Choices run() && {
    take(naive_candidates(query_));
    if (wants(Technique::kBackward)) take(backward_candidates(query_));
    if (is_automatic() || traits_of(*options_.technique).narrows_checks) narrow_automata();
    if (wants(Technique::kIndex)) try_indexes();
    if (wants(Technique::kFlood)) take(flood_candidates(query_));
    if (wants(Technique::kExtents) || traits_of(*options_.technique).prunes) try_schemas();
    if (wants(Technique::kViews)) try_views();
    for (PathPlan& path : choices_.paths) choose(path);
    return std::move(choices_);
  }

 private:
  bool is_automatic() const { return !options_.technique; }
  bool wants(Technique technique) const {
    return is_automatic() || options_.technique == technique;
  }

  void take(Candidates candidates) {
    for (Candidate& candidate : candidates.found)
      choices_.paths[candidate.path].candidates.push_back(std::move(candidate.access));
    choices_.remarks.add(candidates.remarks);
  }

  // The cost of the cheapest candidate so far: the most that more planning could save.
  Cost at_stake(size_t path) const {
    return std::ranges::min_element(choices_.paths[path].candidates, {},
                                    [](const Access& access) { return access.cost.steps; })
        ->cost;
  }
  Cost at_stake() const {
    Cost total;
    for (const size_t path : query_.used) {
      const Cost own = at_stake(path);
      total = {total.links + own.links, total.steps + own.steps};
    }
    return total;
  }
  bool has_nothing_to_gain() const { return is_automatic() && at_stake().links == 0; }

  // The steps that planning may take to save `stake`: half of it, so that planning in vain makes a
  // query at most one and a half times as slow for each source.
  static double allowance(const Cost& stake) {
    // About a tenth of a millisecond, which is always worth spending to follow fewer links.
    constexpr double kFreeSteps = 100'000;
    return std::max(kFreeSteps, stake.steps / 2);
  }

  // The same as the size of a Budget, whose steps are operations on sets and take longer.
  uint64_t budget_for(const Cost& stake) const {
    constexpr double kStepsPerBudgetStep = 20;
    if (!is_automatic()) return options_.budget;
    return static_cast<uint64_t>(
        std::min(static_cast<double>(options_.budget), allowance(stake) / kStepsPerBudgetStep));
  }

  void narrow_automata() {
    for (const size_t index : query_.used) {
      // Narrowing tries the check on every link of the graph. A single traversal tries no more
      // links than that, so only a forced plan or a join gains.
      const double steps_to_narrow = kStepsPerCheck * query_.costs_of(index).links();
      SizedPath& path = query_.paths[index];
      if (path.is_narrowed ||
          path.automaton.all_transitions([](const Transition& step) { return !step.mode.check; }))
        continue;
      if (is_automatic() && at_stake(index).steps < 4 * steps_to_narrow) continue;
      path.automaton = narrow_checks(std::move(path.automaton), query_.graph);
      path.is_narrowed = true;
    }
  }

  void try_indexes() {
    const std::vector<std::optional<Automaton>> chains =
        chains_to_sources(query_.resolved, site_.indexes);
    for (const size_t path : query_.used) {
      for (const Index& index : site_.indexes)
        take(index_candidates(query_, path, chains[path], index, budget_for(at_stake(path))));
    }
  }

  void try_schemas() {
    if (has_nothing_to_gain()) return;
    if (!options_.schema.empty()) return try_schema(site_.schema(options_.schema));
    for (const Schema* schema : schemas_covering(query_, site_.schemas)) try_schema(*schema);
  }

  void try_schema(const Schema& schema) {
    // The work of one schema edge for one state of a path, in steps of the cost model: when the
    // schema is only walked, and when its product with the path is built.
    constexpr double kStepsPerWalkedEdge = 6;
    constexpr double kStepsPerProductEdge = 150;
    PruningRequest request{.technique = options_.technique,
                           .budget = budget_for(at_stake()),
                           .lists_solutions = options_.lists_solutions};
    if (wants(Technique::kExtents) && is_worth_reading(schema, kStepsPerWalkedEdge)) {
      Candidates direct = direct_extent_candidates(query_, schema, request.budget);
      for (const Candidate& candidate : direct.found) request.answered.push_back(candidate.path);
      take(std::move(direct));
    }
    if (is_worth_reading(schema, kStepsPerProductEdge)) {
      take(pruning_candidates(query_, schema, request));
    } else if (!has_nothing_to_gain()) {
      choices_.remarks.notes.push_back(fmt::format(
          "auto did not prune by the schema '{}': that would cost more than it could save",
          schema.name));
    }
  }

  // At worst, every edge of the schema is read once for each state of each path.
  bool is_worth_reading(const Schema& schema, double steps_per_edge) const {
    if (!is_automatic()) return true;
    double states = 0;
    for (const size_t path : query_.used)
      states += static_cast<double>(query_.paths[path].automaton.size());
    return !has_nothing_to_gain() &&
           steps_per_edge * states * static_cast<double>(schema.edges.link_count()) <=
               allowance(at_stake());
  }

  void try_views() {
    if (has_nothing_to_gain()) return;
    const std::vector<Automaton> automata = view_automata(site_.views, query_.graph.alphabet);
    for (const size_t path : query_.used)
      take(view_candidates(query_, path, site_.views, automata, budget_for(at_stake(path))));
  }

  // A forced technique that does not apply leaves the path to the strongest candidate that there
  // is.
  void choose(PathPlan& path) const {
    // A path that is in no block is never run, but the solver still makes a route for it.
    if (path.candidates.empty()) path.candidates.emplace_back();
    const auto rank = [&](const Access& access) {
      return is_automatic()
                 ? std::tuple(0, access.cost.steps, 0.0)
                 : std::tuple(-strength_of(access.technique), access.cost.links, access.cost.steps);
    };
    path.chosen = static_cast<size_t>(std::ranges::min_element(path.candidates, {}, rank) -
                                      path.candidates.begin());
  }

  const Site& site_;
  SizedQuery& query_;
  const PlanOptions& options_;
  Choices choices_;
};

// Those that the query reads and the crawl is too old to have. Throws InputError if it lacks even
// what such a field rests on.
std::vector<const Field*> lacking_fields(const ResolvedQuery& query, const Graph& graph) {
  const FieldReader reader(graph);
  std::vector<const Field*> lacking;
  for (const Field& field : all_fields()) {
    if (!reader.lacks(field) || !query.reads(field)) continue;
    if (field.needs == Field::Needs::kTree) graph.alphabet.require_tree();
    graph.require_standings(fmt::format("the field '{}'", field.name));
    lacking.push_back(&field);
  }
  return lacking;
}

bool counts_a_branch(const ResolvedQuery& query, const Alphabet& alphabet) {
  return query.has_counts() && std::ranges::any_of(used_paths(query.top), [&](size_t path) {
           return !query.paths[path].is_anchored() &&
                  levels_to_whole_branch(query.paths[path], alphabet);
         });
}

}  // namespace

Plan plan_query(const Site& site, std::string_view text, const PlanOptions& options) {
  // A wrong name is an error even for a plan that would use no schema.
  if (!options.schema.empty()) site.schema(options.schema);
  const Query syntax = parse_query(text);
  Plan plan{.written = pointing_into(
                text, [&] { return resolve(syntax, site.graph.alphabet, &site.graph); })};
  plan.query = plan.written;
  if (!options.technique || traits_of(*options.technique).simplifies) {
    concatenate_conditions(plan.query);
    for (const std::string& condition : drop_implied_conditions(plan.query, site.graph.alphabet))
      plan.remarks.notes.push_back(
          fmt::format("dropped {}, which the other conditions imply", condition));
  }
  for (const WordCondition& condition : plan.query.words)
    plan.word_hits.push_back(site.words().matching(condition.words));
  plan.lacking_fields = lacking_fields(plan.written, site.graph);
  plan.counts_by_branches =
      options.technique != Technique::kNaive && counts_a_branch(plan.query, site.graph.alphabet);
  if (plan.counts_by_branches)
    plan.remarks.notes.emplace_back(
        "a count of all that lies below a page is taken from the size of its branch, where no "
        "other path ties it");
  plan.sees_names = std::ranges::any_of(plan.written.paths, &PathCondition::is_on_tree);

  SizedQuery query = size_query(site.graph, plan.query, plan.word_hits);
  Choices choices = Chooser(site, query, options).run();
  plan.paths = std::move(choices.paths);
  plan.remarks.add(choices.remarks);
  return plan;
}

std::map<Technique, Choices> alternatives_to(const Plan& plan, const Site& site,
                                             const PlanOptions& options,
                                             const std::set<Technique>& techniques) {
  SizedQuery query = size_query(site.graph, plan.query, plan.word_hits);
  std::map<Technique, Choices> alternatives;
  PlanOptions forced = options;
  for (const Technique technique : techniques) {
    forced.technique = technique;
    alternatives[technique] = technique == options.technique ? Choices{plan.paths, plan.remarks}
                                                             : Chooser(site, query, forced).run();
  }
  return alternatives;
}

}  // namespace sitepath
