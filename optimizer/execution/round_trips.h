// Judges a path from a variable back to itself, as in `a+.x in x`, for many pages at once. A search
// from each page would take quadratic time.
//
// A CycleFinder tells in linear time which pages the path leads back to if it may be repeated. That
// is the answer itself if repeating the path gives no new words, as for `a+`, `(a.b)+` or `*.b`.
// Otherwise it only rules pages out: `a+.b` repeated goes round a cycle with two b's, and `a+.b`
// once does not. A choice such as `a+ | b+` is judged branch by branch, a branch being the words
// that end in one accepting state.
#pragma once

#include <optional>
#include <vector>

#include "query/cycle_finder.h"

namespace sitepath {

class RoundTrips {
 public:
  enum class Certainty { kNo, kMaybe, kYes };

  // False for a path of bounded length, for which a search from each page stays near that page.
  static bool can_help(const Automaton& path, const Adjacency& links);

  RoundTrips(const Automaton& path, const Terrain& terrain, const std::vector<TextId>& texts);

  // Whether the path leads from the page back to it. After an exception this is of no further use.
  Certainty verdict_on(PageId page);

  // Whether no verdict is kMaybe.
  bool is_exact() const { return !filter_; }
  uint64_t visits() const;

 private:
  bool accepts_empty_;
  std::vector<CycleFinder> exact_;     // For branches that, repeated, stay within the path.
  std::optional<CycleFinder> filter_;  // For all the others together.
};

}  // namespace sitepath
