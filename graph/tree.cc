#include "graph/tree.h"

#include <algorithm>

#include "base/error.h"

namespace sitepath {
namespace {

// The tops of the branches that lie one after another in a stretch of the order.
std::vector<PageId> tops_within(const Tree& tree, size_t start, size_t end) {
  std::vector<PageId> tops;
  for (; start < end; start += tree.branches[tops.back()].size) tops.push_back(tree.order[start]);
  return tops;
}

}  // namespace

const EvidenceKind& kind_of(Evidence evidence) {
  const auto* found = std::ranges::find(kEvidenceByStrength, evidence, &EvidenceKind::value);
  if (found == kEvidenceByStrength.end())
    throw InputError("the database holds a tree from a newer version of sitepath");
  return *found;
}

bool Tree::is_archive(PageId page) const {
  return std::ranges::binary_search(archives.all(), page);
}

std::vector<PageId> Tree::children_of(PageId parent) const {
  const Branch branch = branches[parent];
  return tops_within(*this, branch.start + 1, branch.start + branch.size);
}

std::vector<PageId> Tree::tops() const { return tops_within(*this, 0, order.size()); }

std::vector<PageId> Tree::trail_to(PageId page) const {
  std::vector<PageId> trail;
  for (; page.exists(); page = parents[page]) trail.push_back(page);
  std::ranges::reverse(trail);
  return trail;
}

}  // namespace sitepath
