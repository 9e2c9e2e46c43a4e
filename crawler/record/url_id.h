// A crawl knows each URL by a number, so that each of its parts can keep what it needs of a URL in
// an array of its own.
#pragma once

#include <deque>

#include "base/id.h"

namespace sitepath {

using UrlId = Id<struct UrlTag>;

// A value for every URL, which starts at its default. References stay valid as it grows.
template <class T>
class ByUrl {
 public:
  T& operator[](UrlId url) {
    if (url >= items_.size()) items_.resize(url + 1);
    return items_[url];
  }
  const T& operator[](UrlId url) const { return url < items_.size() ? items_[url] : default_; }

 private:
  std::deque<T> items_;
  T default_{};
};

}  // namespace sitepath
