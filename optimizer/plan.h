// A plan says, for each path condition of a query, where its traversal starts and which automaton
// it carries. The order of the joins is left to the solver, which sees the real sizes.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "optimizer/technique.h"
#include "query/resolved_query.h"
#include "query/traversal.h"

namespace sitepath {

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
  // Set for a pruned path, if a pruning technique was asked for by name.
  std::shared_ptr<const KeptProduct> product;
};

struct PathPlan {
  std::vector<Access> candidates;
  size_t chosen = 0;

  const Access& access() const { return candidates[chosen]; }
};

// What planning has learnt beside the ways to evaluate the paths.
struct Remarks {
  std::vector<std::string> notes;      // What was found or given up, for `explain`.
  std::vector<std::string> solutions;  // Every state-extent rewriting, if asked for.
  std::string why_empty;               // Set if a schema proves that there are no rows.
  uint64_t schema_edges = 0;           // Read while planning.

  // Of two proofs that the answer is empty, the earlier is kept.
  void add(const Remarks& later);
};

// The accesses point into the site and into `word_hits`, so a plan must not outlive its site, and a
// copy must not outlive the plan.
struct Plan {
  ResolvedQuery written;
  ResolvedQuery query;              // The same, less the conditions that the others imply.
  std::vector<PageList> word_hits;  // Like query.words.
  std::vector<PathPlan> paths;      // Like query.paths.
  Remarks remarks;
  // The fields that it reads and that the crawl lacks. They are null for every page.
  std::vector<const Field*> lacking_fields;
  // Whether some path is on the tree. Only then can a label variable be a name that no link has.
  bool sees_names = false;
  // Whether a count of what lies below a page of the tree is taken from the size of its branch.
  bool counts_by_branches = false;

  // The strongest one in use.
  Technique technique() const;
};

// The paths of a block and of those inside it. One that was dropped or joined to another is still
// in ResolvedQuery::paths, but in no block.
std::vector<size_t> used_paths(const Block& block);

}  // namespace sitepath
