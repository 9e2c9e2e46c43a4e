// The parents that have been settled so far. The first claim on a page holds, unless it would close
// a cycle, so claims must come in order of strength.
#pragma once

#include <vector>

#include "site/tree/survey.h"

namespace sitepath {

class Forest {
 public:
  explicit Forest(const Survey& survey);

  // Whether the page may still get a parent.
  bool is_open(PageId page) const { return evidence_[page] == Evidence::kNone; }
  PageId parent_of(PageId page) const { return parents_[page]; }
  Evidence evidence_for(PageId page) const { return evidence_[page]; }

  // Returns whether the claim holds.
  bool accept(const Claim& claim);

  // The page without a parent under which this one lies so far.
  PageId top_of(PageId page);

 private:
  std::vector<PageId> parents_;
  std::vector<Evidence> evidence_;
  // By page: some page above it, or itself if there is none. Each search shortens these ways.
  std::vector<PageId> shortcuts_;
};

}  // namespace sitepath
