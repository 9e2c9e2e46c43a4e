#include "optimizer/explanation.h"

#include <algorithm>

#include "base/sorted.h"
#include "optimizer/pruned_text.h"
#include "query/printer.h"

namespace sitepath {
namespace {

// Conditions that are written alike share an entry.
Explanation::PathChoice& entry_for(const ResolvedQuery& query, size_t path,
                                   Explanation& explanation) {
  std::string condition = print(to_syntax(query, query.paths[path]));
  const auto found =
      std::ranges::find(explanation.paths, condition, &Explanation::PathChoice::condition);
  if (found != explanation.paths.end()) return *found;
  explanation.paths.push_back({.condition = std::move(condition)});
  return explanation.paths.back();
}

// A candidate that is listed already keeps its place and its cost, unless this one was chosen.
void list_candidate(const Access& access, bool is_chosen, Explanation::PathChoice& entry) {
  const auto is_twin = [&](const Explanation::Candidate& other) {
    return other.description == access.description;
  };
  if (is_chosen) std::erase_if(entry.candidates, is_twin);
  if (std::ranges::none_of(entry.candidates, is_twin))
    entry.candidates.push_back({access.technique, access.description, access.cost, is_chosen});
}

void add_notes(const Remarks& remarks, Explanation& explanation) {
  std::vector<std::string> notes = remarks.notes;
  if (!remarks.why_empty.empty()) notes.push_back(remarks.why_empty);
  for (const std::string& note : notes) {
    if (!contains(explanation.notes, note)) explanation.notes.push_back(note);
  }
}

// The technique by which the pruned query is written. Two-phase pruning expects the conditions to
// have been joined, so it is not used for a plan that has left them as they were written.
Technique pruning_to_show(const PlanOptions& options) {
  if (!options.technique) return Technique::kTwoPhase;
  const TechniqueTraits& asked = traits_of(*options.technique);
  if (asked.prunes) return asked.technique;
  return asked.simplifies ? Technique::kTwoPhase : Technique::kPrune;
}

Explanation explain_plan(const Site& site, const Plan& plan, const PlanOptions& options) {
  const std::vector<size_t> paths = used_paths(plan.query.top);
  Explanation explanation{.query = print(to_syntax(plan.written)), .plan = plan.technique()};
  for (const size_t path : paths) {
    Explanation::PathChoice& entry = entry_for(plan.query, path, explanation);
    for (const Access& access : plan.paths[path].candidates)
      list_candidate(access, &access == &plan.paths[path].access(), entry);
  }
  add_notes(plan.remarks, explanation);

  // Checking bindings is only a baseline, and two phases add nothing for a single condition.
  std::vector<Technique> listed{Technique::kBackward, Technique::kFlood,   Technique::kPrune,
                                Technique::kTwoPhase, Technique::kExtents, Technique::kViews,
                                Technique::kIndex};
  if (explanation.paths.size() < 2) std::erase(listed, Technique::kTwoPhase);
  std::set<Technique> needed(listed.begin(), listed.end());
  needed.insert(pruning_to_show(options));
  const std::map<Technique, Choices> alternatives = alternatives_to(plan, site, options, needed);

  for (const Technique technique : listed) {
    for (const size_t path : paths) {
      Explanation::PathChoice& entry = entry_for(plan.query, path, explanation);
      for (const Access& access : alternatives.at(technique).paths[path].candidates)
        list_candidate(access, false, entry);
    }
  }
  for (Explanation::PathChoice& entry : explanation.paths)
    std::ranges::stable_sort(entry.candidates, {}, [](const Explanation::Candidate& candidate) {
      return strength_of(candidate.technique);
    });

  if (options.lists_solutions) {
    const Remarks& of_extents = alternatives.at(Technique::kExtents).remarks;
    explanation.solutions = of_extents.solutions;
    add_notes(of_extents, explanation);
  }
  const Choices& pruned = alternatives.at(pruning_to_show(options));
  explanation.pruned = print(pruned_query(plan.query, pruned.paths, site.graph.alphabet));
  add_notes(pruned.remarks, explanation);
  return explanation;
}

}  // namespace

Explanation explain(const Site& site, std::string_view text, const PlanOptions& options) {
  return explain_plan(site, plan_query(site, text, options), options);
}

Explanation analyze(const Site& site, const Answer& answer, const PlanOptions& options) {
  Explanation explanation = explain_plan(site, answer.plan, options);
  explanation.stats = answer.stats;
  explanation.rows = answer.count;
  for (const size_t path : used_paths(answer.plan.query.top))
    entry_for(answer.plan.query, path, explanation).work = answer.work[path];
  return explanation;
}

Explanation analyze(const Site& site, std::string_view text, const QueryOptions& options) {
  return within(options.bounds(),
                [&] { return analyze(site, run_query(site, text, options), options.plan); });
}

}  // namespace sitepath
