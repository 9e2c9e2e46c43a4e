// Numbers distinct strings from 0 in the order in which they are first seen. A crawl looks up two
// for each link, so the table is flat: a miss costs one cache line, where a chain would cost
// several.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sitepath {

class Interner {
 public:
  Interner() = default;
  Interner(Interner&&) = default;
  Interner& operator=(Interner&&) = default;

  uint32_t intern(std::string_view text) {
    if (2 * texts_.size() >= slots_.size()) grow();
    const uint32_t hash = hash_of(text);
    Slot& slot = slots_[position_of(text, hash)];
    if (slot.number == kFree) {
      slot = {hash, static_cast<uint32_t>(texts_.size())};
      texts_.emplace_back(text);
    }
    return slot.number;
  }
  std::optional<uint32_t> find(std::string_view text) const {
    const uint32_t number =
        slots_.empty() ? kFree : slots_[position_of(text, hash_of(text))].number;
    return number == kFree ? std::nullopt : std::optional(number);
  }
  // The reference stays valid for the interner's life.
  const std::string& operator[](size_t number) const { return texts_[number]; }
  size_t size() const { return texts_.size(); }

 private:
  static constexpr uint32_t kFree = ~uint32_t{0};
  struct Slot {
    uint32_t hash = 0;
    uint32_t number = kFree;
  };

  static uint32_t hash_of(std::string_view text) {
    return static_cast<uint32_t>(std::hash<std::string_view>()(text));
  }

  // The text's slot, or the free one that it would take.
  size_t position_of(std::string_view text, uint32_t hash) const {
    for (size_t at = hash;; ++at) {
      at &= slots_.size() - 1;
      const Slot slot = slots_[at];
      if (slot.number == kFree || (slot.hash == hash && texts_[slot.number] == text)) return at;
    }
  }

  void grow() {
    for (const Slot slot :
         std::exchange(slots_, std::vector<Slot>(slots_.empty() ? 16 : 2 * slots_.size()))) {
      if (slot.number != kFree) slots_[position_of(texts_[slot.number], slot.hash)] = slot;
    }
  }

  std::deque<std::string> texts_;
  std::vector<Slot> slots_;  // A power of two, and at most half full.
};

}  // namespace sitepath
