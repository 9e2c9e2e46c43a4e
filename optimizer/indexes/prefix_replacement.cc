#include "optimizer/indexes/prefix_replacement.h"

#include <utility>

#include "query/automaton_ops.h"
#include "query/compile.h"
#include "query/inclusion.h"
#include "query/parser.h"

namespace sitepath {
namespace {

using Kind = TemplatePart::Kind;

void flatten(const Path& path, std::vector<Path>& steps) {
  if (path.kind != Path::Kind::kSequence) return steps.push_back(path);
  for (const Path& part : path.parts) flatten(part, steps);
}

bool has_steps(const Automaton& automaton) {
  return !automaton.all_transitions([](const Transition&) { return false; });
}

// The words that `path` accepts after every word of `prefix`. Both must be plain.
Automaton largest_suffix(const Automaton& prefix, const Automaton& path, const ClassSet& letters,
                         Budget& budget) {
  Automaton rejecting = complement(path, letters, budget);
  rejecting.initial = states_after(prefix, rejecting, StateId(0), budget).members();
  return reduce(complement(rejecting, letters, budget), budget);
}

}  // namespace

IndexMatcher::IndexMatcher(const Index& index, const Alphabet& alphabet, Budget& budget)
    : index_(index), alphabet_(alphabet), budget_(budget), via_(ClassSet::of(index.via.all())) {
  for (const TemplatePart& part : parse_template(index.template_text))
    languages_.push_back(language_of(part, index.via_text, via_, alphabet));
}

bool IndexMatcher::holds_sources(size_t level, const Automaton& from_roots) {
  Automaton reach = empty_path();
  for (size_t before = 0; before < level; ++before) reach = concatenate(reach, languages_[before]);
  // Without its checks and label variables the path reaches no less.
  Automaton relaxed = from_roots;
  for (Automaton::State& state : relaxed.states) {
    for (Transition& step : state.transitions) step.mode = {.backward = step.mode.backward};
  }
  return is_included(relaxed, reach, budget_);
}

Automaton IndexMatcher::compile_steps(std::span<const Path> steps, const std::optional<Test>& via) {
  Automaton automaton = compile(
      {{.kind = Path::Kind::kSequence, .parts = {steps.begin(), steps.end()}}, via}, alphabet_);
  budget_.spend(20 * (steps.size() + automaton.size()));
  return automaton;
}

IndexMatcher::Remainder IndexMatcher::after_steps(const Remainder& path, size_t count) {
  const std::span<const Path> rest = std::span(*path.steps).subspan(count);
  return {compile_steps(rest, path.via), std::vector(rest.begin(), rest.end()), path.via};
}

std::optional<Automaton> IndexMatcher::take_covered(Remainder& path) {
  if (path.automaton.is_plain_within(via_)) return std::exchange(path, {empty_path()}).automaton;
  size_t covered = 0;
  while (path.steps && covered < path.steps->size() &&
         compile_steps({&(*path.steps)[covered], 1}, path.via).is_plain_within(via_))
    ++covered;
  if (covered == 0) return std::nullopt;
  Automaton prefix = compile_steps(std::span(*path.steps).first(covered), path.via);
  path = after_steps(path, covered);
  return prefix;
}

bool IndexMatcher::take_prefix(const Automaton& prefix, Remainder& path) {
  for (size_t count = path.steps ? path.steps->size() + 1 : 0; count-- > 0;) {
    const Automaton first = compile_steps(std::span(*path.steps).first(count), path.via);
    if (!is_simulated(first, prefix, budget_) || !is_simulated(prefix, first, budget_)) continue;
    path = after_steps(path, count);
    return true;
  }
  if (!prefix.is_plain() || !path.automaton.is_plain()) return false;
  // The suffix is walked as a part of the path, and so must keep to links if the path does.
  const ClassSet letters = path.automaton.is_plain_within(alphabet_.link_classes())
                               ? alphabet_.link_classes()
                               : alphabet_.tree_classes();
  if (!prefix.is_plain_within(letters)) return false;
  Automaton suffix = largest_suffix(prefix, path.automaton, letters, budget_);
  if (!is_included(path.automaton, concatenate(prefix, suffix), budget_)) return false;
  path = {std::move(suffix)};
  return true;
}

Replacement IndexMatcher::replace_prefix(size_t level, const ViaPath& route,
                                         const Automaton& automaton) {
  Remainder path{automaton, std::vector<Path>(), route.via};
  flatten(route.path, *path.steps);
  Replacement replacement;
  for (; level < languages_.size() && (replacement.lookups.empty() || has_steps(path.automaton));
       ++level) {
    const Kind kind = index_.levels[level].kind;
    std::optional<Automaton> piece = languages_[level];
    if (kind == Kind::kAnyLink) {
      ClassSet first;
      for (const StateId state : path.automaton.initial) {
        for (const Transition& step : path.automaton[state].transitions) first |= step.classes;
      }
      piece = one_link(first & via_);
    }
    if (kind == Kind::kAnyPath) piece = take_covered(path);
    if (!piece || (kind != Kind::kAnyPath && !take_prefix(*piece, path))) break;
    const bool may_be_empty = accepts_empty_path(*piece);
    replacement.lookups.push_back(
        {level, kind == Kind::kConstant ? empty_path() : std::move(*piece), may_be_empty});
  }
  replacement.rest = std::move(path.automaton);
  return replacement;
}

}  // namespace sitepath
