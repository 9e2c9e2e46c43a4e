#include "graph/column.h"

#include <cstdlib>
#include <limits>

#include "base/allocator.h"
#include "base/error.h"
#include "base/interner.h"
#include "base/wording.h"

namespace sitepath {

ColumnBytes::ColumnBytes(std::shared_ptr<void> owner, void* data, size_t size)
    : blocks_{std::move(owner)}, data_(static_cast<char*>(data)), size_(size) {}

ColumnBytes::ColumnBytes(size_t size, Home home, Loader loader)
    : size_(size), home_(home), loader_(size == 0 ? nullptr : std::move(loader)) {}

const char* ColumnBytes::read_stored(size_t begin, size_t end) {
  if (begin == end) return nullptr;
  const size_t chunk = begin / kChunkSize;
  const size_t start = chunk * kChunkSize;
  std::span<char>& piece = pieces_[chunk];
  if (start + piece.size() >= end) return &piece[begin - start];

  const size_t stop = std::min((end + kChunkSize - 1) / kChunkSize * kChunkSize, size_);
  // Whoever has touched this much of a column will mostly touch the rest, and a chunk that is read
  // by itself costs several times as much. If the guess is wrong, the loss is about what was spent
  // so far.
  constexpr size_t kShareToReadAll = 4;
  piece_bytes_ += stop - start;
  if (piece_bytes_ * kShareToReadAll <= size_) return &(piece = load(start, stop))[begin - start];
  data_ = load(0, size_).data();
  loader_ = nullptr;
  return data_ + begin;
}

std::span<char> ColumnBytes::load(size_t begin, size_t end) {
  const std::shared_ptr<void> block(allocate_uncounted(end - begin), std::free);
  const std::span<char> bytes(static_cast<char*>(block.get()), end - begin);
  loader_(begin, bytes);
  blocks_.push_back(block);
  return bytes;
}

void require_addressable(size_t items) {
  constexpr size_t kMostItems = std::numeric_limits<uint32_t>::max();
  if (items > kMostItems) {
    throw Unfinished(
        "the site is too large: one of its arrays would have more than {} entries; crawl it in "
        "parts, with --include or --max-pages",
        with_commas(kMostItems));
  }
}

std::optional<size_t> Strings::find(std::string_view text) const {
  size_t low = 0;
  for (size_t high = size(); low < high;) {
    const size_t middle = (low + high) / 2;
    if ((*this)[middle] < text) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < size() && (*this)[low] == text ? std::optional(low) : std::nullopt;
}

Strings strings_of(const Interner& texts) {
  ListsBuilder<char> builder;
  for (size_t i = 0; i < texts.size(); ++i) builder.add(texts[i]);
  return {builder.finish()};
}

}  // namespace sitepath
