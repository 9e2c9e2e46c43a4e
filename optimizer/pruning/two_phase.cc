#include "optimizer/pruning/two_phase.h"

#include <algorithm>

#include "base/bounds.h"
#include "base/sorted.h"
#include "query/automaton_ops.h"
#include "query/printer.h"

namespace sitepath {
namespace {

constexpr size_t kNone = ~size_t{0};

// A variable at one place in the least maximized conditions. Those that begin alike share their
// annotations as far as they agree, so the annotations form a forest, parents first.
struct Annotation {
  VariableId variable;
  size_t parent;
  size_t position;  // In block.paths: the condition that leads here from the parent.
  bool is_last = true;
  NodeSet states;
};

bool is_repeat(const std::vector<Annotation>& forest, size_t annotation) {
  for (size_t before = forest[annotation].parent; before != kNone; before = forest[before].parent) {
    if (forest[before].variable == forest[annotation].variable) return true;
  }
  return false;
}

// The paper starts only from variables that nothing leads to. The seeds also cover a cycle that
// none of those reaches.
std::vector<Annotation> unfold(Pruner& pruner, const Block& block, const BlockStart& start) {
  std::vector<Annotation> forest;
  for (const VariableId variable : Ids<VariableId>(start.seeds.size())) {
    if (start.seeds[variable])
      forest.push_back(
          {variable, kNone, kNone, true, *start.seeds[variable] & start.allowed[variable]});
  }
  for (size_t next = 0; next < forest.size(); ++next) {
    note_work(1 + block.paths.size());
    if (is_repeat(forest, next)) continue;
    for (size_t position = 0; position < block.paths.size(); ++position) {
      const PathCondition& path = pruner.query().paths[block.paths[position]];
      if (path.source != forest[next].variable) continue;
      // An annotation takes a copy of a set of states, and a look at each condition.
      pruner.budget().spend(start.allowed[path.target].words().size() + block.paths.size());
      forest[next].is_last = false;
      forest.push_back({path.target, next, position, true, start.allowed[path.target]});
    }
  }
  return forest;
}

// One round: forwards, backwards, and across the annotations of each variable.
bool narrow(Pruner& pruner, const Block& block, std::vector<Annotation>& forest) {
  bool narrowed = false;
  const auto keep = [&](NodeSet& states, const NodeSet& kept) {
    narrowed = narrowed || !states.within(kept);
    states &= kept;
  };
  for (Annotation& each : forest) {
    if (each.parent != kNone)
      keep(each.states,
           pruner.product(block.paths[each.position]).ends(forest[each.parent].states));
  }
  for (auto each = forest.rbegin(); each != forest.rend() && each->parent != kNone; ++each) {
    NodeSet& before = forest[each->parent].states;
    keep(before, pruner.product(block.paths[each->position]).starts(before, each->states));
  }
  // The paper asks for the same state at every annotation. As with AND nodes, overlap is enough.
  std::vector<NodeSet> meeting(pruner.query().variables.size(),
                               NodeSet::first(pruner.schema().size() + 1));
  for (const Annotation& each : forest)
    meeting[each.variable] &= states_meeting(pruner.schema(), each.states);
  for (Annotation& each : forest) keep(each.states, meeting[each.variable]);
  return narrowed;
}

std::string via_text(const PathCondition& path) {
  return path.route.via ? print(*path.route.via) : "";
}

PathCondition joined(PathCondition first, const PathCondition& second) {
  std::vector<Path> steps;
  for (const Path& path : {first.route.path, second.route.path}) {
    if (path.kind == Path::Kind::kSequence)
      steps.insert(steps.end(), path.parts.begin(), path.parts.end());
    if (path.kind != Path::Kind::kSequence && path.kind != Path::Kind::kEmpty)
      steps.push_back(path);
  }
  first.route.path = steps.empty() ? Path() : Path::joined(Path::Kind::kSequence, std::move(steps));
  first.automaton = reduce_if_cheap(concatenate(first.automaton, second.automaton));
  first.target = second.target;
  first.text_variables.insert(first.text_variables.end(), second.text_variables.begin(),
                              second.text_variables.end());
  sort_unique(first.text_variables);
  return first;
}

bool concatenate_once(ResolvedQuery& query, Block& block) {
  constexpr size_t kLargestJoined = 1000;
  for (const size_t first : block.paths) {
    const VariableId between = query.paths[first].target;
    if (query.variables[between].selected || query.uses(between, query.top) != 2 ||
        query.paths[first].source == between)
      continue;
    const auto second = std::ranges::find(block.paths, between,
                                          [&](size_t path) { return query.paths[path].source; });
    if (second == block.paths.end() ||
        via_text(query.paths[first]) != via_text(query.paths[*second]) ||
        query.paths[first].automaton.size() + query.paths[*second].automaton.size() >
            kLargestJoined)
      continue;
    query.paths[first] = joined(std::move(query.paths[first]), query.paths[*second]);
    block.paths.erase(second);
    return true;
  }
  return std::ranges::any_of(block.inner,
                             [&](Block& inner) { return concatenate_once(query, inner); });
}

}  // namespace

std::vector<std::vector<size_t>> least_maximized_conditions(Pruner& pruner, const Block& block,
                                                            const BlockStart& start) {
  const std::vector<Annotation> forest = unfold(pruner, block, start);
  std::vector<std::vector<size_t>> chains;
  for (const Annotation& last : forest) {
    if (!last.is_last || last.parent == kNone) continue;
    std::vector<size_t>& chain = chains.emplace_back();
    for (const Annotation* each = &last; each->parent != kNone; each = &forest[each->parent])
      chain.insert(chain.begin(), each->position);
  }
  return chains;
}

BlockStates by_two_phases(Pruner& pruner, const Block& block, const BlockStart& start) {
  std::vector<Annotation> forest = unfold(pruner, block, start);
  while (narrow(pruner, block, forest)) {
  }
  // Every place at which a condition occurs keeps all its matches, so the first will do.
  BlockStates states{std::vector<NodeSet>(start.seeds.size()),
                     std::vector<BlockStates::Ends>(block.paths.size())};
  for (auto each = forest.rbegin(); each != forest.rend(); ++each) {
    states.of_variable[each->variable] |= each->states;
    if (each->parent != kNone)
      states.of_path[each->position] = {forest[each->parent].states, each->states};
  }
  return states;
}

void concatenate_conditions(ResolvedQuery& query) {
  while (concatenate_once(query, query.top)) {
  }
}

}  // namespace sitepath
