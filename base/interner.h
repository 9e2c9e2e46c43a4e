// Numbers distinct strings from 0 in the order in which they are first seen. A crawl looks up two
// for each link, so the table is flat: a miss costs one cache line, where a chain would cost
// several. The strings lie end to end in blocks, and each takes about 30 bytes beside its own.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

namespace sitepath {

class Interner {
 public:
  // Makes room for so many texts at once, which is faster than growing to it.
  void reserve(size_t count);

  uint32_t intern(std::string_view text) {
    if (2 * texts_.size() >= slots_.size()) reserve(texts_.size() + 1);
    const uint32_t hash = hash_of(text);
    Slot& slot = slots_[position_of(text, hash)];
    if (slot.number == kFree) slot = {hash, add(text)};
    return slot.number;
  }
  std::optional<uint32_t> find(std::string_view text) const {
    const uint32_t number =
        slots_.empty() ? kFree : slots_[position_of(text, hash_of(text))].number;
    return number == kFree ? std::nullopt : std::optional(number);
  }

  // The view stays valid for the interner's life, also if that is moved.
  std::string_view operator[](size_t number) const {
    uint32_t size = 0;
    std::memcpy(&size, texts_[number], sizeof size);
    return {texts_[number] + sizeof size, size};
  }
  size_t size() const { return texts_.size(); }

 private:
  static constexpr uint32_t kFree = ~uint32_t{0};
  struct Slot {
    uint32_t hash = 0;
    uint32_t number = kFree;
  };

  static uint32_t hash_of(std::string_view text);

  // The text's slot, or the free one that it would take.
  size_t position_of(std::string_view text, uint32_t hash) const {
    for (size_t at = hash;; ++at) {
      at &= slots_.size() - 1;
      const Slot slot = slots_[at];
      if (slot.number == kFree || (slot.hash == hash && (*this)[slot.number] == text)) return at;
    }
  }

  uint32_t add(std::string_view text);

  // A copy of the interner shares these, so only one thread at a time may add to either.
  std::shared_ptr<std::pmr::monotonic_buffer_resource> blocks_;
  std::vector<const char*> texts_;  // Each is its size in four bytes, and then its own.
  std::vector<Slot> slots_;         // A power of two, and at most half full.
};

}  // namespace sitepath
