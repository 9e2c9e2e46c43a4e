#include "optimizer/explanation.h"

#include <algorithm>

#include "base/sorted.h"
#include "optimizer/pruned_text.h"
#include "query/printer.h"

namespace sitepath {
namespace {

void add_candidates(const Plan& plan, bool is_chosen_plan, Explanation& explanation) {
  for (const size_t index : Plan::used_paths(plan.query.top)) {
    const std::string condition = print(to_syntax(plan.query, plan.query.paths[index]));
    auto path =
        std::ranges::find(explanation.paths, condition, &Explanation::PathChoice::condition);
    if (path == explanation.paths.end() && !is_chosen_plan) continue;
    if (path == explanation.paths.end()) path = explanation.paths.insert(path, {condition, {}});
    for (const Access& access : plan.paths[index].candidates) {
      if (std::ranges::count(path->candidates, access.description,
                             &Explanation::Candidate::description) > 0)
        continue;
      path->candidates.push_back({access.technique, access.description, access.cost,
                                  is_chosen_plan && &access == &plan.paths[index].access()});
    }
  }
  if (!plan.why_empty.empty() && !contains(explanation.notes, plan.why_empty))
    explanation.notes.push_back(plan.why_empty);
  for (const std::string& note : plan.notes) {
    if (!contains(explanation.notes, note)) explanation.notes.push_back(note);
  }
}

}  // namespace

Explanation explain(const Site& site, std::string_view text, const PlanOptions& options) {
  const Plan chosen = plan_query(site, text, options);
  Explanation explanation{.query = print(to_syntax(chosen.written)), .plan = chosen.technique()};
  add_candidates(chosen, true, explanation);
  const Technique pruning =
      options.technique == Technique::kTwoPhase ? Technique::kTwoPhase : Technique::kPrune;
  for (size_t i = 0; i < kTechniqueNames.size(); ++i) {
    PlanOptions forced = options;
    forced.technique = static_cast<Technique>(i);
    const Plan plan = plan_query(site, text, forced);
    add_candidates(plan, false, explanation);
    if (forced.technique == pruning)
      explanation.pruned = print(pruned_query(plan, site.graph.alphabet));
  }
  for (Explanation::PathChoice& path : explanation.paths)
    std::ranges::stable_sort(path.candidates, {}, &Explanation::Candidate::technique);
  return explanation;
}

}  // namespace sitepath
