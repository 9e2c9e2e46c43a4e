// Dense 32-bit identifiers. An id converts to an integer, so that it can index an array, but
// nothing converts to an id silently, so a state cannot be passed where a page is wanted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace sitepath {

template <class Tag>
class Id {
 public:
  static constexpr size_t kStoredSize = 4;

  Id() = default;
  constexpr explicit Id(size_t value) : value_(static_cast<uint32_t>(value)) {}
  static constexpr Id none() { return Id(std::numeric_limits<uint32_t>::max()); }

  constexpr operator uint32_t() const { return value_; }
  constexpr bool exists() const { return value_ != none(); }

 private:
  uint32_t value_;
};

// The ids from 0 up to a count: `for (PageId page : Ids<PageId>(n))`.
template <class IdType>
class Ids {
 public:
  struct Iterator {
    size_t position;
    IdType operator*() const { return IdType(position); }
    void operator++() { ++position; }
    bool operator==(const Iterator&) const = default;
  };

  explicit Ids(size_t count) : count_(count) {}
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count_}; }

 private:
  size_t count_;
};

}  // namespace sitepath
