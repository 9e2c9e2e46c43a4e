#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <set>

#include "base/error.h"
#include "base/sorted.h"
#include "optimizer/candidates.h"
#include "optimizer/extents/direct_answer.h"
#include "optimizer/pruning/and_or.h"
#include "optimizer/pruning/bindings.h"
#include "optimizer/pruning/two_phase.h"
#include "query/automaton_ops.h"
#include "query/printer.h"

namespace sitepath {
namespace {

bool covers(const ClassSet& via, const Automaton& path) {
  return path.all_transitions(
      [&](const Transition& step) { return step.mode.backward || step.classes.within(via); });
}

class PruningSource {
 public:
  PruningSource(const SizedQuery& query, const Schema& schema, const PruningRequest& request)
      : sized_(query), query_(query.resolved), schema_(schema), request_(request) {
    automata_.reserve(query.paths.size());
    for (const SizedPath& path : query.paths) automata_.push_back(path.automaton);
  }

  Candidates run() && {
    // With one path the two phases find nothing that the AND/OR graph does not.
    const bool is_join = sized_.used.size() > 1;
    bool is_pruned = false;
    if (request_.technique == Technique::kBindings) {
      is_pruned = prune(Technique::kBindings, by_checking_bindings, "checking every binding");
    } else if (request_.technique == Technique::kTwoPhase || (is_join && wants_extents())) {
      is_pruned = prune(Technique::kTwoPhase, by_two_phases, "two-phase pruning");
    }
    if (!is_pruned) prune(Technique::kPrune, by_and_or_graph, "pruning");
    return std::move(candidates_);
  }

 private:
  bool is_automatic() const { return !request_.technique; }
  bool wants_extents() const { return is_automatic() || request_.technique == Technique::kExtents; }

  // False if the budget ran out.
  bool prune(Technique technique, Pruner::Method method, std::string_view name) {
    try {
      Budget budget(request_.budget);
      Pruner pruner(schema_, query_, automata_, sized_.word_hits, budget);
      std::vector<Product::Pruned> pruned = pruner.prune(method);
      candidates_.remarks.schema_edges += pruner.schema_edges_read();
      const bool is_empty = std::ranges::any_of(
          query_.top.paths, [&](size_t path) { return pruned[path].automaton.size() == 0; });
      if (is_empty && candidates_.remarks.why_empty.empty())
        candidates_.remarks.why_empty = fmt::format("the schema '{}' proves the answer empty: {}",
                                                    schema_.name, why_empty(pruner));
      for (const size_t path : sized_.used) {
        // A selected count may have a value although the query has no matches.
        if (is_empty && !query_.has_counts()) pruned[path] = {};
        if (wants_extents() && !is_empty) offer_extents(path, pruned[path]);
        // A proof of emptiness counts as a use of whichever technique was asked for.
        offer_traversal(is_empty ? request_.technique.value_or(technique) : technique, path,
                        std::move(pruned[path]));
      }
      return true;
    } catch (const BudgetSpent&) {
      candidates_.note_budget_spent(name, "schema", schema_.name);
      return false;
    }
  }

  std::string why_empty(Pruner& pruner) const {
    const BlockStart start = pruner.start_of(query_.top);
    for (const size_t index : query_.top.paths) {
      const PathCondition& path = query_.paths[index];
      const NodeSet ends = pruner.product(index).ends(
          start.seeds[path.source].value_or(NodeSet::first(schema_.size() + 1)));
      const std::string condition = print(to_syntax(query_, path));
      if (ends.empty()) return "none of its paths matches " + condition;
      if (!ends.meets(start.allowed[path.target]))
        return fmt::format("no page with the words lies in a state that {} reaches", condition);
    }
    return "its states leave no way to meet all the conditions together";
  }

  void offer_traversal(Technique technique, size_t path, Product::Pruned pruned) {
    const bool is_anchored = query_.paths[path].is_anchored();
    const bool leaves_schema =
        std::ranges::count(pruned.pairs, unknown_state(schema_), &Product::Pair::schema_state) > 0;
    Cost cost = pruned.cost_of(StateSet::first(pruned.automaton.size()));
    cost.links = std::min(cost.links, sized_.costs_of(path).links());
    std::shared_ptr<KeptProduct> product;
    if (request_.technique && traits_of(*request_.technique).prunes) {
      product = std::make_shared<KeptProduct>(
          KeptProduct{pruned.automaton, automata_[path], schema_.inferred, {}});
      for (const Product::Pair& pair : pruned.pairs)
        product->path_states.push_back(pair.path_state);
    }
    // A page is visited once for each state that it is reached in, so fewer states are faster.
    Automaton automaton = is_automatic() && is_anchored
                              ? std::move(pruned.automaton)
                              : smallest_form(std::move(pruned.automaton));
    if (!is_anchored || leaves_schema) cost = sized_.cost_of_carrying(path, automaton);
    const char* method = technique == Technique::kTwoPhase   ? " in two phases"
                         : technique == Technique::kBindings ? " and its bindings"
                                                             : "";
    candidates_.add(path,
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
      Budget budget(request_.budget / 10);
      Automaton minimal = minimize(automaton, budget);
      return minimal.size() <= automaton.size() ? minimal : automaton;
    } catch (const BudgetSpent&) {
      return automaton;
    }
  }

  const PageList* hits_for(size_t path) const { return sized_.paths[path].target_hits; }

  void offer_extents(size_t path, const Product::Pruned& pruned) {
    const PathCondition& condition = query_.paths[path];
    if (!condition.is_rooted() || !condition.text_variables.empty() || pruned.automaton.size() == 0)
      return;
    ExtentRequest request{schema_,        automata_[path], {},
                          hits_for(path), request_.budget, !is_automatic()};
    for (const StateId state : accepting_states(pruned.automaton).members())
      request.ends.insert(pruned.pairs[state].schema_state);
    if (std::optional<Access> access = contains(request_.answered, path)
                                           ? std::nullopt
                                           : extent_access(request, candidates_.remarks.notes)) {
      if (request.ends.contains(unknown_state(schema_)))
        access->cost.steps += sized_.paths[path].naive.cost.steps;
      candidates_.add(path, std::move(*access));
    }
    if (request_.lists_solutions) list_solutions(request, print(to_syntax(query_, condition)));
  }

  void list_solutions(const ExtentRequest& request, const std::string& condition) {
    try {
      for (const std::string& solution : describe_all_solutions(request))
        candidates_.remarks.solutions.push_back(
            fmt::format("{} in '{}': {}", condition, schema_.name, solution));
    } catch (const BudgetSpent&) {
      candidates_.remarks.notes.push_back(
          fmt::format("{} has too many state-extent solutions in the schema '{}' to list",
                      condition, schema_.name));
    }
  }

  const SizedQuery& sized_;
  const ResolvedQuery& query_;
  const Schema& schema_;
  const PruningRequest& request_;
  std::vector<Automaton> automata_;  // By path.
  Candidates candidates_;
};

}  // namespace

std::vector<const Schema*> schemas_covering(const SizedQuery& query,
                                            std::span<const Schema> schemas) {
  std::set<const Schema*> chosen;
  for (const size_t path : query.used) {
    if (!query.resolved.paths[path].is_anchored()) continue;
    const Automaton& automaton = query.paths[path].automaton;
    size_t narrowest = ~size_t{0};
    const auto fits = [&](const Schema& schema) {
      const ClassSet via = ClassSet::of(schema.via.all());
      return query.graph.alphabet.has_tree_class(via) == query.resolved.paths[path].is_on_tree &&
             covers(via, automaton);
    };
    for (const Schema& schema : schemas) {
      if (schema.inferred && fits(schema)) narrowest = std::min(narrowest, schema.via.size());
    }
    for (const Schema& schema : schemas) {
      if ((!schema.inferred || schema.via.size() == narrowest) && fits(schema))
        chosen.insert(&schema);
    }
  }
  return {chosen.begin(), chosen.end()};
}

Candidates direct_extent_candidates(const SizedQuery& query, const Schema& schema,
                                    uint64_t budget) {
  const ClassSet via = ClassSet::of(schema.via.all());
  Candidates candidates;
  for (const size_t path : query.used) {
    const PathCondition& condition = query.resolved.paths[path];
    const SizedPath& sized = query.paths[path];
    if (!condition.is_rooted() || !condition.text_variables.empty() ||
        !sized.automaton.is_plain_within(via))
      continue;
    std::optional<Access> access = answer_from_extents(
        {schema, sized.automaton, {}, sized.target_hits, budget}, candidates.remarks.schema_edges);
    if (access) candidates.add(path, std::move(*access));
  }
  return candidates;
}

Candidates pruning_candidates(const SizedQuery& query, const Schema& schema,
                              const PruningRequest& request) {
  assert(!request.technique || request.technique == Technique::kExtents ||
         traits_of(*request.technique).prunes);
  return PruningSource(query, schema, request).run();
}

}  // namespace sitepath
