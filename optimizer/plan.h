// A plan says, for each path condition of a query, where its traversal starts and which automaton
// it carries. The order of the joins is left to the solver, which sees the real sizes.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/resolved_query.h"
#include "query/traversal.h"

namespace sitepath {

// From the weakest to the strongest.
enum class Technique { kNaive, kBackward, kPrune, kBindings, kTwoPhase, kExtents, kViews, kIndex };
constexpr std::array<std::string_view, 8> kTechniqueNames = {
    "naive", "backward", "prune", "bindings", "two-phase", "extents", "views", "index"};

inline std::string_view name_of(Technique technique) {
  return kTechniqueNames[static_cast<size_t>(technique)];
}

// Estimates. A step is about the time it takes to look at one link.
struct Cost {
  double links = 0;
  double steps = 0;
};

// A pruned path as the product that it came from, to be written out.
struct KeptProduct {
  Automaton automaton;
  Automaton path;
  bool is_inferred;
  std::vector<StateId> path_states;  // By state of the product.
};

// One way to evaluate a path condition.
struct Access {
  Technique technique = Technique::kNaive;
  std::string description;
  Cost cost;
  Automaton automaton;
  // For an anchored path: where to start, in place of the anchor and the initial states.
  std::function<std::vector<Position>(const Terrain&)> starts;
  // Makes the pairs that the automaton's view steps take, by ViewId.
  std::function<std::vector<Adjacency>(const Terrain&)> views;
  std::shared_ptr<const KeptProduct> product;
};

struct PathPlan {
  std::vector<Access> candidates;
  size_t chosen = 0;

  const Access& access() const { return candidates[chosen]; }
};

// Nothing for "auto" or "". Throws InputError for a name that is unknown.
std::optional<Technique> technique_named(const std::string& name);

struct Plan {
  ResolvedQuery written;
  ResolvedQuery query;                 // The same, less the conditions that the others imply.
  std::vector<PageList> word_hits;     // Like query.words.
  std::vector<PathPlan> paths;         // Like query.paths.
  std::vector<std::string> notes;      // What the planner found or gave up, for `explain`.
  std::vector<std::string> solutions;  // Every state-extent rewriting, if asked for.
  std::string why_empty;               // Set if a schema proves that there are no rows.
  uint64_t schema_edges = 0;           // Read while planning.

  // The strongest one in use.
  Technique technique() const {
    Technique strongest = Technique::kNaive;
    for (const size_t path : used_paths(query.top))
      strongest = std::max(strongest, paths[path].access().technique);
    return strongest;
  }

  // The paths of a block and of those inside it.
  static std::vector<size_t> used_paths(const Block& block) {
    std::vector<size_t> all = block.paths;
    for (const Block& inner : block.negations) {
      for (const size_t path : used_paths(inner)) all.push_back(path);
    }
    return all;
  }
};

}  // namespace sitepath
