#include <fmt/core.h>

#include <cassert>

#include "base/ascii.h"
#include "base/error.h"
#include "optimizer/candidates.h"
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
        if (view < stored) {
          automaton.add(from, ClassSet::first(1), letter.to, {.view = ViewId(view)});
          continue;
        }
        for (const Transition& link : automata[view][automata[view].initial[0]].transitions)
          automaton.add(from, link.classes, letter.to, link.mode);
      }
    }
  }
  return automaton;
}

std::optional<Access> access_over_views(const SizedQuery& query, size_t path,
                                        std::span<const View> views,
                                        std::vector<Automaton> automata, Budget& budget) {
  const Alphabet& alphabet = query.graph.alphabet;
  const PathCondition& condition = query.resolved.paths[path];
  const std::vector<SingleLinkView> links = single_link_views(condition.route, alphabet, false);
  for (const SingleLinkView& link : links) automata.push_back(link.automaton);

  Rewriter rewriter(condition.automaton, automata, alphabet.class_count(), budget);
  const ClassSet stored = ClassSet::first(views.size());
  // Every link of the graph costs the same to follow, so none is preferred.
  const ClassSet used = rewriter.best_partial(stored, {}, ClassSet::first(automata.size()) - stored)
                            .value_or(ClassSet());
  if (!used.meets(stored)) return std::nullopt;

  std::vector<std::string> names;
  for (const ClassId view : used.members())
    names.push_back(view < views.size() ? "'" + views[view].name + "'"
                                        : "links " + print(links[view - views.size()].route.path));
  std::vector<Adjacency> pairs;
  pairs.reserve(views.size());
  for (const View& view : views) pairs.push_back(view.pairs);
  Automaton automaton = executable(rewriter.rewrite(used), views.size(), automata);
  const Cost cost = query.cost_of_carrying(path, automaton, pairs);
  return Access{Technique::kViews,
                fmt::format("take {} rewriting over {}",
                            used.within(stored) ? "the exact" : "a partial", join(names, ", ")),
                cost,
                std::move(automaton),
                {},
                [pairs](const Terrain&) { return pairs; }};
}

}  // namespace

std::vector<Automaton> view_automata(std::span<const View> views, const Alphabet& alphabet) {
  std::vector<Automaton> automata;
  automata.reserve(views.size());
  for (const View& view : views) automata.push_back(compile(parse_path(view.path_text), alphabet));
  return automata;
}

Candidates view_candidates(const SizedQuery& query, size_t path, std::span<const View> views,
                           const std::vector<Automaton>& automata, uint64_t budget) {
  assert(automata.size() == views.size());
  const PathCondition& condition = query.resolved.paths[path];
  if (views.empty() || !condition.text_variables.empty()) return {};
  Candidates candidates;
  try {
    Budget steps(budget);
    if (std::optional<Access> access = access_over_views(query, path, views, automata, steps))
      candidates.add(path, std::move(*access));
  } catch (const BudgetSpent&) {
    candidates.note_budget_spent("rewriting over views", "path", print(condition.route));
  }
  return candidates;
}

}  // namespace sitepath
