// Sets kept as sorted vectors without duplicates.
#pragma once

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

namespace sitepath {

template <class T>
void sort_unique(std::vector<T>& items) {
  if (!std::is_sorted(items.begin(), items.end())) std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// O(min(a + b, a log b)) for a ≤ b, so that a small set meets a large one cheaply.
template <class T>
std::vector<T> intersection(std::span<const T> a, std::span<const T> b) {
  if (a.size() > b.size()) std::swap(a, b);
  std::vector<T> both;
  if (a.size() * 16 < b.size()) {
    std::copy_if(a.begin(), a.end(), std::back_inserter(both),
                 [&](const T& item) { return std::binary_search(b.begin(), b.end(), item); });
  } else {
    std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  }
  return both;
}

template <class T>
std::vector<T> difference(std::span<const T> all, std::span<const T> removed) {
  std::vector<T> rest;
  std::set_difference(all.begin(), all.end(), removed.begin(), removed.end(),
                      std::back_inserter(rest));
  return rest;
}

// A linear search, for short unsorted lists.
template <class Range, class T>
bool contains(const Range& range, const T& value) {
  return std::find(std::begin(range), std::end(range), value) != std::end(range);
}

}  // namespace sitepath
