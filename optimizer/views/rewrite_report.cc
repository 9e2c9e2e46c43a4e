#include "optimizer/views/rewrite_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/error.h"
#include "optimizer/containment/letters.h"
#include "optimizer/views/rewriting.h"
#include "optimizer/views/single_link_views.h"
#include "query/class_description.h"
#include "query/compile.h"
#include "query/located_error.h"
#include "query/parser.h"
#include "query/printer.h"
#include "query/state_elimination.h"

namespace sitepath {
namespace {

std::string written_over(const Automaton& rewriting, const std::vector<NamedPath>& views,
                         Budget& budget) {
  return print(to_path(
      rewriting,
      [&](const Transition& step) {
        std::vector<Path> names;
        for (const ClassId view : step.classes.members())
          names.push_back(Path::step(Test::name(views[view].name)));
        return Path::joined(Path::Kind::kChoice, std::move(names));
      },
      budget));
}

std::string written_path(const std::vector<Transition>& steps, const Alphabet& alphabet,
                         const Vocabulary& vocabulary) {
  // Only what the query and the views mention can matter.
  std::vector<ClassSet> mentioned;
  for (const std::string& name : vocabulary.names)
    mentioned.push_back(alphabet.find(name).value_or(ClassSet()));
  for (const Test& test : vocabulary.comparisons)
    mentioned.push_back(LinkTest(test, alphabet).may_pass());
  const ClassDescriber describer(alphabet);
  std::vector<Path> parts;
  for (const Transition& step : steps) {
    const ClassSet ground =
        alphabet.has_tree_class(step.classes) ? alphabet.tree_classes() : alphabet.link_classes();
    ClassSet alike = ground;
    for (const ClassSet& classes : mentioned)
      alike = classes.meets(step.classes) ? alike & classes : alike - classes;
    const Path link = describer.step(alike, ground);
    parts.push_back(step.mode.backward ? Path::around(Path::Kind::kInverse, link) : link);
  }
  return print(parts.empty() ? Path() : Path::joined(Path::Kind::kSequence, std::move(parts)));
}

// A plain label names its own view.
std::string name_for(const SingleLinkView& view, const std::vector<NamedPath>& taken) {
  const Path& step = view.route.path;
  std::string name = step.kind == Path::Kind::kTest && step.test.kind == Test::Kind::kName
                         ? step.test.value
                         : "link";
  for (int number = 2; std::ranges::count(taken, name, &NamedPath::name) > 0; ++number)
    name = fmt::format("link{}", number);
  return name;
}

}  // namespace

RewriteReport rewrite_path(const RewriteRequest& request) {
  const ViaPath route = parse_path(request.path);
  Vocabulary vocabulary;
  vocabulary.add(route);
  for (const NamedPath& view : request.views) vocabulary.add(parse_path(view.path));
  const Alphabet alphabet = letters_for(vocabulary, request.graph).alphabet;
  const auto compiled = [&](const std::string& text) {
    return pointing_into(text, [&] { return compile(parse_path(text), alphabet); });
  };
  const Automaton query = compiled(request.path);

  std::vector<NamedPath> views = request.views;
  std::vector<Automaton> automata;
  automata.reserve(views.size());
  for (const NamedPath& view : views) automata.push_back(compiled(view.path));
  const ClassSet given = ClassSet::first(views.size());
  std::array<ClassSet, 2> addable;  // Not elementary, and elementary.
  for (SingleLinkView& view : single_link_views(route, alphabet, true)) {
    addable[view.is_elementary ? 1 : 0].insert(ClassId(views.size()));
    views.push_back({name_for(view, views), print(view.route)});
    automata.push_back(std::move(view.automaton));
  }

  Budget budget(request.budget);
  Rewriter rewriter(query, automata, alphabet.class_count(), budget);
  const Automaton maximal = rewriter.rewrite(given);
  const std::optional<std::vector<Transition>> missed = rewriter.missed_path(maximal);
  RewriteReport report{.is_exact = !missed};
  if (maximal.size() > 0) report.rewriting = written_over(maximal, views, budget);
  if (!missed) return report;

  report.missed = written_path(*missed, alphabet, vocabulary);
  if (!query.is_plain() || !std::ranges::all_of(automata, &Automaton::is_plain)) {
    report.notes.emplace_back(
        "backward steps are matched as written, so the rewriting is right but may not be maximal, "
        "and may be exact after all");
  }
  try {
    const ClassSet used = rewriter.best_partial(given, addable[1], addable[0])
                              .value_or(given | addable[0] | addable[1]);
    report.partial = written_over(rewriter.rewrite(used), views, budget);
    for (const ClassId view : (used - given).members()) report.added.push_back(views[view]);
  } catch (const BudgetSpent&) {
    report.notes.emplace_back("the budget ran out in the search for a partial rewriting");
  }
  return report;
}

}  // namespace sitepath
