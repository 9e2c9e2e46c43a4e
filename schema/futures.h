// The future of a page is the set of labels that paths from it can still meet. That is all that
// pruning asks of a state: a path that needs a label is dead wherever the future lacks it.
//
// All pages of a cycle have the same future, so an area whose pages link to each other has one,
// however many different sets of its pages the paths into it reach. Futures are worked out for the
// strong components, from the last to the first, in time linear in the links.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "graph/adjacency.h"
#include "graph/alphabet.h"

namespace sitepath {

using FutureId = Id<struct FutureTag>;

class Futures {
 public:
  // For the pages that `links` reach from the roots.
  Futures(const Adjacency& links, std::span<const PageId> roots, const Alphabet& alphabet);

  // What the futures of these pages hold together.
  FutureId of(std::span<const PageId> pages);
  FutureId joined(FutureId a, FutureId b);
  bool includes(FutureId larger, FutureId smaller) const {
    return sets_[smaller]->within(*sets_[larger]);
  }
  size_t size_of(FutureId future) const { return sets_[future]->count(); }

  bool is_on_cycle(PageId page) const { return on_cycle_.contains(page); }

 private:
  using LabelSet = BitSet<Id<struct LabelBitTag>>;

  FutureId intern(LabelSet labels);
  void close_component(std::span<const PageId> pages, const Adjacency& links);

  std::vector<LabelSet> labels_of_class_;
  std::map<LabelSet, FutureId> ids_;
  std::vector<const LabelSet*> sets_;  // By future. They lie in `ids_`.
  std::vector<FutureId> of_page_;      // None until its component is closed.
  BitSet<PageId> on_cycle_;
};

}  // namespace sitepath
