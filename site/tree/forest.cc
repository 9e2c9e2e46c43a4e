#include "site/tree/forest.h"

namespace sitepath {

Forest::Forest(const Survey& survey)
    : parents_(survey.graph().page_count(), PageId::none()),
      evidence_(parents_.size(), Evidence::kNone),
      shortcuts_(survey.graph().all_pages()) {
  for (const PageId root : survey.graph().roots.all()) {
    if (survey.is_root(root)) evidence_[root] = Evidence::kRoot;
  }
}

// An open page is the top of its own branch, so a cycle closes just if the parent lies under it.
bool Forest::accept(const Claim& claim) {
  if (!claim.parent.exists() || !is_open(claim.child) || top_of(claim.parent) == claim.child)
    return false;
  parents_[claim.child] = shortcuts_[claim.child] = claim.parent;
  evidence_[claim.child] = claim.evidence;
  return true;
}

PageId Forest::top_of(PageId page) {
  while (shortcuts_[page] != page) page = shortcuts_[page] = shortcuts_[shortcuts_[page]];
  return page;
}

}  // namespace sitepath
