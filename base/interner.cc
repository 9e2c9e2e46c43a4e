#include "base/interner.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/compression.h"

namespace sitepath {

uint32_t Interner::hash_of(std::string_view text) {
  return static_cast<uint32_t>(hash_bytes(text));
}

uint32_t Interner::add(std::string_view text) {
  if (!blocks_) blocks_ = std::make_shared<std::pmr::monotonic_buffer_resource>();
  const auto size = static_cast<uint32_t>(text.size());
  auto* place = static_cast<char*>(blocks_->allocate(sizeof size + size, 1));
  std::memcpy(place, &size, sizeof size);
  text.copy(place + sizeof size, size);
  texts_.push_back(place);
  return static_cast<uint32_t>(texts_.size() - 1);
}

void Interner::reserve(size_t count) {
  const size_t size = std::bit_ceil(std::max<size_t>(2 * count, 16));
  if (size <= slots_.size()) return;
  // The texts are known to differ, so each takes the first free slot without a look at any.
  for (const Slot slot : std::exchange(slots_, std::vector<Slot>(size))) {
    if (slot.number == kFree) continue;
    size_t at = slot.hash & (size - 1);
    while (slots_[at].number != kFree) at = (at + 1) & (size - 1);
    slots_[at] = slot;
  }
}

}  // namespace sitepath
