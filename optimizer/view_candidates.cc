// Offers an exact rewriting over the stored views, if need be with single links of the graph.
#include <fmt/core.h>

#include "base/ascii.h"
#include "base/error.h"
#include "optimizer/planning.h"
#include "optimizer/views/rewriting.h"
#include "optimizer/views/single_link_views.h"
#include "query/compile.h"
#include "query/parser.h"
#include "query/printer.h"

namespace sitepath {
namespace {

// Turns each letter of a rewriting into a step over its view, or over the graph.
Automaton executable(const Automaton& rewriting, size_t stored,
                     const std::vector<Automaton>& automata) {
  Automaton automaton{.initial = rewriting.initial};
  for (const Automaton::State& state : rewriting.states) {
    const StateId from = automaton.add_state(state.accepting);
    for (const Transition& letter : state.transitions) {
      for (const ClassId view : letter.classes.members()) {
        if (view < stored)
          automaton.add(from, ClassSet::first(1), letter.to, {.view = ViewId(view)});
        for (const Transition& link : view < stored
                                          ? std::vector<Transition>()
                                          : automata[view][automata[view].initial[0]].transitions)
          automaton.add(from, link.classes, letter.to, link.mode);
      }
    }
  }
  return automaton;
}

void offer_rewriting(Planning& planning, size_t path, std::vector<Automaton> automata) {
  const std::vector<View>& views = planning.site.views;
  const Alphabet& alphabet = planning.site.graph.alphabet;
  const PathCondition& condition = planning.plan.query.paths[path];

  if (!condition.text_variables.empty()) return;
  const std::vector<SingleLinkView> links = single_link_views(condition.route, alphabet, false);
  for (const SingleLinkView& link : links) automata.push_back(link.automaton);

  Budget budget(planning.budget_for(path));
  Rewriter rewriter(condition.automaton, automata, alphabet.class_count(), budget);
  const ClassSet stored = ClassSet::first(views.size());
  // Every link of the graph costs the same to follow, so none is preferred.
  const ClassSet used = rewriter.best_partial(stored, {}, ClassSet::first(automata.size()) - stored)
                            .value_or(ClassSet());
  if (!used.meets(stored)) return;

  std::vector<std::string> names;
  for (const ClassId view : used.members())
    names.push_back(view < views.size() ? "'" + views[view].name + "'"
                                        : "links " + print(links[view - views.size()].route.path));
  std::vector<Adjacency> pairs;
  pairs.reserve(views.size());
  for (const View& view : views) pairs.push_back(view.pairs);
  Automaton automaton = executable(rewriter.rewrite(used), views.size(), automata);
  const Cost cost = planning.cost_of_carrying(path, automaton, pairs);
  planning.offer(path,
                 {Technique::kViews,
                  fmt::format("take {} rewriting over {}",
                              used.within(stored) ? "the exact" : "a partial", join(names, ", ")),
                  cost,
                  std::move(automaton),
                  {},
                  [pairs](const Terrain&) { return pairs; }});
}

}  // namespace

void add_view_candidates(Planning& planning) {
  if (planning.is_automatic() && planning.links_at_stake() == 0) return;
  std::vector<Automaton> automata;
  for (const View& view : planning.site.views)
    automata.push_back(compile(parse_path(view.path_text), planning.site.graph.alphabet));
  for (const size_t path : automata.empty() ? std::vector<size_t>() : planning.paths) {
    try {
      offer_rewriting(planning, path, automata);
    } catch (const BudgetSpent&) {
      planning.note_budget_spent("rewriting over views", "path",
                                 print(planning.plan.query.paths[path].route));
    }
  }
}

}  // namespace sitepath
