// Counts the pages below a page of the tree without visiting them. A branch is one stretch of the
// tree's order, so the pages of any set that lie in it are found by two binary searches.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "optimizer/execution/domain.h"
#include "query/resolved_query.h"

namespace sitepath {

// The fewest edges that the path takes, 0 or 1, if it leads to all below its source in the tree, as
// `*` and `_+` do.
std::optional<int> levels_to_whole_branch(const PathCondition& path, const Alphabet& alphabet);

class BranchSizes {
 public:
  explicit BranchSizes(const Tree& tree) : tree_(tree) {}

  // How many of `pages` lie below `top`. The first call for a set sorts it, and later ones for the
  // same take logarithmic time.
  size_t count_below(PageId top, const Domain& pages);

 private:
  const Tree& tree_;
  std::shared_ptr<const PageList> pages_;
  std::vector<uint32_t> places_;  // Those of `pages_` in the tree's order, sorted.
};

}  // namespace sitepath
