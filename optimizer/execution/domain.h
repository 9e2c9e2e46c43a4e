// The pages that a variable may still take. Copies share the list.
#pragma once

#include <algorithm>
#include <memory>

#include "base/sorted.h"
#include "graph/ids.h"

namespace sitepath {

class Domain {
 public:
  // Every page of a graph with this many.
  explicit Domain(size_t pages) : size_(pages) {}
  explicit Domain(PageList pages)
      : size_(pages.size()), pages_(std::make_shared<const PageList>(std::move(pages))) {}

  size_t size() const { return size_; }
  bool is_everything() const { return pages_ == nullptr; }
  PageId operator[](size_t i) const { return pages_ ? (*pages_)[i] : PageId(i); }
  bool contains(PageId page) const { return !pages_ || std::ranges::binary_search(*pages_, page); }

  std::shared_ptr<const PageList> list() const {
    if (pages_) return pages_;
    auto all = std::make_shared<PageList>(size_);
    for (size_t i = 0; i < size_; ++i) (*all)[i] = PageId(i);
    return all;
  }

  Domain operator&(const Domain& other) const {
    if (!pages_ || !other.pages_) return pages_ ? *this : other;
    return Domain(intersection<PageId>(*pages_, *other.pages_));
  }

 private:
  size_t size_;
  std::shared_ptr<const PageList> pages_;
};

}  // namespace sitepath
