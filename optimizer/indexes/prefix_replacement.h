// Prefix replacement (Milo and Suciu, §5): how much of a path the levels of an index can answer.
//
// At a `<path>` level the whole path is looked up, or as many of its first steps as the index
// covers. At a constant or `<link>` level T, the path R must split as T.R', and R' goes on to the
// next level. The split is first sought among the path's own steps, by simulation, which takes
// polynomial time and settles simple paths. Failing that, R' is the largest language that may
// follow T, found from a deterministic automaton under the budget. What is left is walked in the
// graph.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/budget.h"
#include "indexer/index.h"
#include "query/resolved_query.h"

namespace sitepath {

struct Replacement {
  struct Lookup {
    size_t level;
    Automaton automaton;  // For look_up_pages() or look_up_pairs().
    bool may_be_empty;    // The piece that it answers includes the empty path.
  };

  std::vector<Lookup> lookups;  // Of consecutive levels; none if the index is no use.
  Automaton rest;
};

class IndexMatcher {
 public:
  IndexMatcher(const Index& index, const Alphabet& alphabet, Budget& budget);

  // `automaton` is that of `route`, perhaps with its checks narrowed.
  Replacement replace_prefix(size_t level, const ViaPath& route, const Automaton& automaton);

  // Whether every page that `from_roots` reaches is among the sources of a level.
  bool holds_sources(size_t level, const Automaton& from_roots);

 private:
  // What remains of the path. Without steps, only the automaton is known.
  struct Remainder {
    Automaton automaton;
    std::optional<std::vector<Path>> steps;
    std::optional<Test> via;
  };

  Automaton compile_steps(std::span<const Path> steps, const std::optional<Test>& via);
  Remainder after_steps(const Remainder& path, size_t count);
  std::optional<Automaton> take_covered(Remainder& path);
  bool take_prefix(const Automaton& prefix, Remainder& path);

  const Index& index_;
  const Alphabet& alphabet_;
  Budget& budget_;
  ClassSet via_;
  std::vector<Automaton> languages_;  // By level: all that it can stand for.
};

}  // namespace sitepath
