// A set of small ids as a bit vector that grows on demand. The set operations take one step for
// each 64 ids.
#pragma once

#include <algorithm>
#include <bit>
#include <compare>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "graph/ids.h"

namespace sitepath {

template <class IdType>
class BitSet {
 public:
  BitSet() = default;

  template <class Range>
  static BitSet of(const Range& ids) {
    BitSet set;
    // Neighbours mostly share a word, which then stays in a register.
    size_t place = 0;
    uint64_t word = 0;
    for (const IdType id : ids) {
      if (id / 64 != place) set.add_word(std::exchange(place, id / 64), std::exchange(word, 0));
      word |= uint64_t{1} << id % 64;
    }
    set.add_word(place, word);
    return set;
  }
  static BitSet first(size_t count) {
    BitSet set;
    set.words_.assign(count / 64, ~uint64_t{0});
    if (count % 64 != 0) set.words_.push_back((uint64_t{1} << count % 64) - 1);
    return set;
  }

  bool empty() const { return words_.empty(); }
  bool contains(IdType id) const {
    return id / 64 < words_.size() && (words_[id / 64] >> id % 64 & 1) != 0;
  }
  size_t count() const {
    size_t total = 0;
    for (const uint64_t word : words_) total += std::popcount(word);
    return total;
  }
  // Whether the id is new.
  bool insert(IdType id) {
    if (contains(id)) return false;
    add_word(id / 64, uint64_t{1} << id % 64);
    return true;
  }
  std::span<const uint64_t> words() const { return words_; }
  // The least id of a set that is not empty.
  IdType front() const {
    size_t i = 0;
    while (words_[i] == 0) ++i;
    return IdType(64 * i + std::countr_zero(words_[i]));
  }
  // The greatest id of a set that is not empty.
  IdType back() const { return IdType(64 * words_.size() - 1 - std::countl_zero(words_.back())); }
  std::vector<IdType> members() const {
    std::vector<IdType> ids;
    ids.reserve(count());
    for (size_t i = 0; i < words_.size(); ++i) {
      for (uint64_t word = words_[i]; word != 0; word &= word - 1)
        ids.emplace_back(64 * i + std::countr_zero(word));
    }
    return ids;
  }

  bool meets(const BitSet& other) const {
    for (size_t i = 0; i < std::min(words_.size(), other.words_.size()); ++i) {
      if ((words_[i] & other.words_[i]) != 0) return true;
    }
    return false;
  }
  bool within(const BitSet& bigger) const {
    if (words_.size() > bigger.words_.size()) return false;
    for (size_t i = 0; i < words_.size(); ++i) {
      if ((words_[i] & ~bigger.words_[i]) != 0) return false;
    }
    return true;
  }

  BitSet& operator|=(const BitSet& other) {
    if (other.words_.size() > words_.size()) words_.resize(other.words_.size());
    for (size_t i = 0; i < other.words_.size(); ++i) words_[i] |= other.words_[i];
    return *this;
  }
  BitSet& operator&=(const BitSet& other) {
    words_.resize(std::min(words_.size(), other.words_.size()));
    for (size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
    return shrink();
  }
  BitSet& operator-=(const BitSet& other) {
    for (size_t i = 0; i < std::min(words_.size(), other.words_.size()); ++i)
      words_[i] &= ~other.words_[i];
    return shrink();
  }
  friend BitSet operator|(BitSet a, const BitSet& b) {
    a |= b;
    return a;
  }
  friend BitSet operator&(BitSet a, const BitSet& b) {
    a &= b;
    return a;
  }
  friend BitSet operator-(BitSet a, const BitSet& b) {
    a -= b;
    return a;
  }
  auto operator<=>(const BitSet&) const = default;

 private:
  void add_word(size_t place, uint64_t word) {
    if (word == 0) return;
    if (place >= words_.size()) words_.resize(place + 1);
    words_[place] |= word;
  }
  BitSet& shrink() {
    while (!words_.empty() && words_.back() == 0) words_.pop_back();
    return *this;
  }

  std::vector<uint64_t> words_;  // The last is never zero, so equal sets have equal words.
};

using ClassSet = BitSet<ClassId>;

}  // namespace sitepath
