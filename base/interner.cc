#include "base/interner.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/compression.h"

namespace sitepath {

Interner Interner::with_empty_text() {
  Interner texts;
  texts.intern("");
  return texts;
}

uint32_t Interner::hash_of(std::string_view text) {
  return static_cast<uint32_t>(hash_bytes(text));
}

// A lookup reads a slot, then the place of its text, and then the text, and each read is likely to
// miss the cache. Here each step is asked for ahead for all the texts, so that their waits overlap.
std::vector<std::optional<uint32_t>> Interner::find_each(
    std::span<const std::string_view> texts) const {
  std::vector<std::optional<uint32_t>> numbers(texts.size());
  if (texts_.empty()) return numbers;
  const auto slot_of = [&](uint32_t hash) -> const Slot& {
    return slots_[hash & (slots_.size() - 1)];
  };
  // For a free slot this gives the last text, which does no harm.
  const auto place_of = [&](uint32_t hash) -> const char* const& {
    return texts_[std::min<size_t>(slot_of(hash).number, texts_.size() - 1)];
  };
  std::vector<uint32_t> hashes;
  hashes.reserve(texts.size());
  for (const std::string_view text : texts)
    __builtin_prefetch(&slot_of(hashes.emplace_back(hash_of(text))));
  for (const uint32_t hash : hashes) __builtin_prefetch(&place_of(hash));
  for (const uint32_t hash : hashes) __builtin_prefetch(place_of(hash));
  for (size_t i = 0; i < texts.size(); ++i) numbers[i] = find(texts[i], hashes[i]);
  return numbers;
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
