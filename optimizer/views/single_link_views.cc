#include "optimizer/views/single_link_views.h"

#include <algorithm>

#include "base/bounds.h"
#include "query/compile.h"

namespace sitepath {
namespace {

void collect_steps(const Path& path, bool backward, std::vector<Path>& steps) {
  const bool is_step = path.kind == Path::Kind::kTest || path.kind == Path::Kind::kNot;
  if (is_step || path.kind == Path::Kind::kAnyLink || path.kind == Path::Kind::kAnyRun) {
    const Path step = is_step ? path : Path{.kind = Path::Kind::kAnyLink};
    steps.push_back(backward ? Path::around(Path::Kind::kInverse, step) : step);
    return;
  }
  for (const Path& part : path.parts)
    collect_steps(part, backward != (path.kind == Path::Kind::kInverse), steps);
}

bool is_constant(const Path& step, const Alphabet& alphabet) {
  if (step.kind == Path::Kind::kInverse) return is_constant(step.parts[0], alphabet);
  if (step.kind != Path::Kind::kTest) return false;
  if (step.test.is_comparison())
    return step.test.kind != Test::Kind::kUnder && step.test.op == Operator::kEqual;
  const std::optional<size_t> label =
      step.test.kind == Test::Kind::kName ? alphabet.names.find(step.test.value) : std::nullopt;
  return label && alphabet.origins[*label] == LabelOrigin::kImported;
}

}  // namespace

std::vector<SingleLinkView> single_link_views(const ViaPath& route, const Alphabet& alphabet,
                                              bool with_labels) {
  std::vector<SingleLinkView> views;
  ClassSet stepped_on;
  const auto add = [&](const Path& step, const std::function<bool(const Transition&)>& is_wanted) {
    const ViaPath own{step, route.via};
    const Automaton automaton = compile(own, alphabet);
    const auto is_same = [&](const SingleLinkView& other) {
      note_work();
      return other.automaton[other.automaton.initial[0]].transitions ==
             automaton[automaton.initial[0]].transitions;
    };
    if (automaton.size() > 0 && automaton.all_transitions(is_wanted) &&
        std::ranges::none_of(views, is_same))
      views.push_back({own, automaton, is_constant(step, alphabet)});
  };
  std::vector<Path> steps;
  collect_steps(route.path, false, steps);
  for (const Path& step : steps) {
    add(step, [&](const Transition& link) {
      stepped_on |= link.classes;
      return true;
    });
  }
  if (!with_labels) return views;
  const std::vector<SingleLinkView> written = views;
  for (const std::string& name : alphabet.usable_names()) {
    add(Path::step(Test::name(name)), [&](const Transition& link) {
      const auto is_inside = [&](const SingleLinkView& step) {
        return step.automaton.is_plain_within(link.classes);
      };
      return link.classes.within(stepped_on) && std::ranges::count_if(written, is_inside) > 1;
    });
  }
  return views;
}

}  // namespace sitepath
