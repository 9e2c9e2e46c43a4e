// The pages of one state while they are being found. A schema can have thousands of states, most
// with few pages, so a bit for every page of the site is spent only on the large ones.
#pragma once

#include <span>
#include <unordered_set>

#include "graph/bit_set.h"
#include "graph/ids.h"

namespace sitepath {

class GrowingExtent {
 public:
  // Returns whether the page is new. `site_pages` is the number of pages in the graph.
  bool insert(PageId page, size_t site_pages);

  // In the order in which they came.
  std::span<const PageId> pages() const { return pages_; }

  // The pages that have come since the last call.
  PageList take_news();
  bool has_news() const { return taken_ < pages_.size(); }

 private:
  PageList pages_;
  size_t taken_ = 0;
  std::unordered_set<uint32_t> few_;  // One of these two holds the pages.
  BitSet<PageId> many_;
};

}  // namespace sitepath
