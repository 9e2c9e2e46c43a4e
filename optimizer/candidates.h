// The sources of plan candidates, each in a file *_candidates.cc, and what they return.
//
// A source is a function from a SizedQuery, a structure such as an index, and a budget. It changes
// nothing, and knows nothing of the other sources. planner.cc decides which sources are worth
// calling, and chooses among what they return.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "indexer/index.h"
#include "optimizer/plan.h"
#include "optimizer/sized_query.h"
#include "schema/schema.h"
#include "site/view.h"

namespace sitepath {

struct Candidate {
  size_t path;  // Into ResolvedQuery::paths.
  Access access;
};

struct Candidates {
  std::vector<Candidate> found;
  Remarks remarks;

  void add(size_t path, Access access) { found.push_back({path, std::move(access)}); }

  // As in: "pruning" went past the planning budget on the "schema" "down".
  void note_budget_spent(std::string_view step, std::string_view kind, std::string_view name);
};

// The candidates that need nothing but the graph.

// For every path, a traversal with its own automaton.
Candidates naive_candidates(const SizedQuery& query);

// For an anchored path whose target is narrowed by words or fields: a search from those pages
// towards the anchor.
Candidates backward_candidates(const SizedQuery& query);

// A shortcut of our own, and not of the papers, for a rooted path that ends in a `*` over all
// links. Once that star has come back to the roots, as it soon does through a menu, its answer is
// every page that has a depth. If it never does, this is the plain traversal.
Candidates flood_candidates(const SizedQuery& query);

// The candidates that look a path, or the start of one, up in an index.

// By path: a path from the roots that reaches every page at its source, if the conditions give one.
// In `a.x in DB, b.y in x, c.z in y` these are the empty path, `a` and `a.b`. A later level of an
// index holds only some sources, and this is what shows that they are enough. The longer chains are
// left out if no index has such a level.
std::vector<std::optional<Automaton>> chains_to_sources(const ResolvedQuery& query,
                                                        std::span<const Index> indexes);

// One for each level of the index from which a lookup can start. `chain` is the path's entry in
// chains_to_sources().
Candidates index_candidates(const SizedQuery& query, size_t path,
                            const std::optional<Automaton>& chain, const Index& index,
                            uint64_t budget);

// The candidates that answer a path from the stored views.

// The automaton of each view's path.
std::vector<Automaton> view_automata(std::span<const View> views, const Alphabet& alphabet);

// An exact rewriting of the path over the views, if need be with single links of the graph. Nothing
// if no such rewriting uses a view. `automata` is view_automata() of the same views.
Candidates view_candidates(const SizedQuery& query, size_t path, std::span<const View> views,
                           const std::vector<Automaton>& automata, uint64_t budget);

// The candidates that a schema makes possible: pruned traversals and state extents.

// The schemas that can help with some anchored path: the written ones that cover it, and the
// inferred ones that cover it with the fewest links to spare. They keep their order.
std::vector<const Schema*> schemas_covering(const SizedQuery& query,
                                            std::span<const Schema> schemas);

// For each rooted path whose answer is a union of extents, that union. This only walks the schema,
// which is much cheaper than pruning by it.
Candidates direct_extent_candidates(const SizedQuery& query, const Schema& schema, uint64_t budget);

struct PruningRequest {
  // One that prunes, or kExtents, which prunes and then starts rooted paths from extents. Nothing
  // does as kExtents, but leaves out the steps that seldom repay their time.
  std::optional<Technique> technique;
  uint64_t budget;               // For each algorithm that is tried.
  std::vector<size_t> answered;  // The paths that have a direct answer from this schema already.
  bool lists_solutions = false;
};

// A pruned traversal for every path, and the rewritings over extents that were asked for. A method
// that runs out of budget leaves a note, and the AND/OR graph is tried in its place.
Candidates pruning_candidates(const SizedQuery& query, const Schema& schema,
                              const PruningRequest& request);

}  // namespace sitepath
