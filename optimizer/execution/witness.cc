#include "optimizer/execution/witness.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>

#include "base/bounds.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

constexpr size_t kMostWitnesses = 1000;

Plan naive_version(const Plan& plan) {
  Plan naive{.query = plan.written, .word_hits = plan.word_hits, .sees_names = plan.sees_names};
  for (const PathCondition& path : naive.query.paths)
    naive.paths.push_back({.candidates = {{.automaton = path.automaton}}});
  return naive;
}

}  // namespace

WitnessFinder::WitnessFinder(const Plan& plan, const Graph& graph, Meter& meter)
    : plan_(naive_version(plan)), solver_(plan_, graph, meter), entered_(solver_.unconstrained()) {
  const ResolvedQuery& query = plan_.query;
  [[maybe_unused]] const bool may_have_rows = solver_.enter(query.top, entered_);
  assert(may_have_rows);
  for (const size_t index : query.top.paths) {
    const PathCondition& path = query.paths[index];
    named_ |=
        VariableSet::of(path.text_variables) |
        VariableSet::of(std::array{path.is_anchored() ? path.target : path.source, path.target});
    const bool from_source = path.is_anchored() || query.variables[path.source].selected ||
                             !query.variables[path.target].selected;
    trees_.push_back({from_source ? End::kSource : End::kTarget,
                      Traversal(from_source ? path.automaton : reverse(path.automaton),
                                Terrain::of(graph, meter)),
                      {},
                      {}});
  }
}

ClickPath WitnessFinder::shortest(size_t position, const Bindings& witness) {
  const PathCondition& path = plan_.query.paths[plan_.query.top.paths[position]];
  Tree& tree = trees_[position];
  const bool forward = tree.grown_from == End::kSource;
  const PageId goal = witness.pages[forward ? path.target : path.source][0];
  const PageList start =
      path.is_anchored() ? path.anchor : *witness.pages[forward ? path.source : path.target].list();
  if (start != tree.start || (!path.text_variables.empty() && witness.texts != tree.texts)) {
    tree.start = start;
    tree.texts = witness.texts;
    tree.traversal.run(start, {.texts = tree.texts, .record_paths = true});
  }
  std::vector<Traversal::Hop> hops = tree.traversal.path_to(goal);
  if (!forward) {
    std::ranges::reverse(hops);
    for (Traversal::Hop& hop : hops) hop = {hop.link, hop.to, hop.from, !hop.backward};
  }
  return {hops.empty() ? goal : hops[0].from, std::move(hops)};
}

void WitnessFinder::try_witnesses(Bindings solution, size_t variable) {
  for (; variable < solution.pages.size(); ++variable) {
    const Domain values = solution.pages[variable];
    if (values.size() == 1 || !named_.contains(VariableId(variable)) ||
        plan_.query.variables[variable].is_text())
      continue;
    for (size_t i = 0; i < values.size() && tries_left_ > 0; ++i) {
      solution.pages[variable] = Domain(PageList{values[i]});
      try_witnesses(solution, variable + 1);
    }
    return;
  }
  --tries_left_;
  note_work(solution.pages.size());
  std::vector<ClickPath> paths;
  size_t length = 0;
  for (size_t position = 0; position < trees_.size(); ++position)
    length += paths.emplace_back(shortest(position, solution)).hops.size();
  if (length >= best_length_) return;
  best_length_ = length;
  best_ = std::move(paths);
}

std::vector<ClickPath> WitnessFinder::paths_for(std::span<const VariableId> variables,
                                                std::span<const uint32_t> ids) {
  Bindings row = entered_;
  for (size_t i = 0; i < variables.size(); ++i) {
    if (plan_.query.variables[variables[i]].is_text()) {
      row.texts[variables[i]] = TextId(ids[i]);
    } else {
      row.pages[variables[i]] = Domain(PageList{PageId(ids[i])});
    }
  }
  tries_left_ = kMostWitnesses;
  best_length_ = std::numeric_limits<size_t>::max();
  best_.clear();
  solver_.solve(std::move(row), named_, [&](const Bindings& solution) {
    try_witnesses(solution, 0);
    return tries_left_ > 0;
  });

  std::vector<ClickPath> joined;
  for (ClickPath& path : best_) {
    if (joined.empty() || joined.back().end() != path.start) {
      joined.push_back(std::move(path));
    } else {
      std::ranges::copy(path.hops, std::back_inserter(joined.back().hops));
    }
  }
  return joined;
}

}  // namespace sitepath
