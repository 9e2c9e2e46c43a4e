#include "optimizer/explanation.h"

#include <algorithm>

#include "base/sorted.h"
#include "optimizer/pruned_text.h"
#include "query/printer.h"

namespace sitepath {
namespace {

std::string condition_text(const Plan& plan, size_t path) {
  return print(to_syntax(plan.query, plan.query.paths[path]));
}

void add_candidates(const Plan& plan, bool is_chosen_plan, Explanation& explanation) {
  for (const size_t index : Plan::used_paths(plan.query.top)) {
    const std::string condition = condition_text(plan, index);
    auto path =
        std::ranges::find(explanation.paths, condition, &Explanation::PathChoice::condition);
    if (path == explanation.paths.end() && !is_chosen_plan) continue;
    if (path == explanation.paths.end()) path = explanation.paths.insert(path, {condition, {}});
    for (const Access& access : plan.paths[index].candidates) {
      const bool is_chosen = is_chosen_plan && &access == &plan.paths[index].access();
      if (is_chosen)
        std::erase_if(path->candidates, [&](const Explanation::Candidate& twin) {
          return twin.description == access.description;
        });
      if (std::ranges::count(path->candidates, access.description,
                             &Explanation::Candidate::description) == 0)
        path->candidates.push_back({access.technique, access.description, access.cost, is_chosen});
    }
  }
}

void add_notes(const Plan& plan, Explanation& explanation) {
  std::vector<std::string> notes = plan.notes;
  if (!plan.why_empty.empty()) notes.push_back(plan.why_empty);
  for (const std::string& note : notes) {
    if (!contains(explanation.notes, note)) explanation.notes.push_back(note);
  }
}

}  // namespace

Explanation explain(const Site& site, std::string_view text, const PlanOptions& options) {
  const Plan chosen = plan_query(site, text, options);
  Explanation explanation{.query = print(to_syntax(chosen.written)), .plan = chosen.technique()};
  add_candidates(chosen, true, explanation);
  add_notes(chosen, explanation);
  PlanOptions forced = options;
  forced.simplifies = options.does_simplify();
  for (const Technique technique : {Technique::kBackward, Technique::kPrune, Technique::kTwoPhase,
                                    Technique::kExtents, Technique::kViews, Technique::kIndex}) {
    if (technique == Technique::kTwoPhase && explanation.paths.size() < 2) continue;
    forced.technique = technique;
    const Plan plan = plan_query(site, text, forced);
    add_candidates(plan, false, explanation);
    if (technique != Technique::kExtents || !options.lists_solutions) continue;
    explanation.solutions = plan.solutions;
    add_notes(plan, explanation);
  }
  const bool asks_for_pruning =
      options.technique >= Technique::kPrune && options.technique <= Technique::kTwoPhase;
  forced.technique = asks_for_pruning          ? options.technique
                     : options.does_simplify() ? Technique::kTwoPhase
                                               : Technique::kPrune;
  forced.keeps_products = true;
  const Plan pruned = plan_query(site, text, forced);
  explanation.pruned = print(pruned_query(pruned, site.graph.alphabet));
  add_notes(pruned, explanation);
  for (Explanation::PathChoice& path : explanation.paths)
    std::ranges::stable_sort(path.candidates, {}, &Explanation::Candidate::technique);
  return explanation;
}

Explanation analyze(const Site& site, std::string_view text, const QueryOptions& options) {
  const Answer answer = run_query(site, text, options);
  Explanation explanation = explain(site, text, options.plan);
  explanation.stats = answer.stats;
  explanation.rows = answer.count;
  for (const size_t index : Plan::used_paths(answer.plan.query.top)) {
    std::ranges::find(explanation.paths, condition_text(answer.plan, index),
                      &Explanation::PathChoice::condition)
        ->work = answer.work[index];
  }
  return explanation;
}

}  // namespace sitepath
