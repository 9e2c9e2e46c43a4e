#include "graph/column.h"

#include <cstdlib>
#include <limits>

#include "base/allocator.h"
#include "base/error.h"
#include "base/interner.h"
#include "base/wording.h"

namespace sitepath {

ColumnBytes::ColumnBytes(std::shared_ptr<void> owner, void* data, size_t size)
    : blocks_{std::move(owner)}, at_hand_{0, size, static_cast<char*>(data)}, size_(size) {}

ColumnBytes::ColumnBytes(size_t size, Home home, Loader loader)
    : size_(size), home_(home), loader_(size == 0 ? nullptr : std::move(loader)) {}

const char* ColumnBytes::read_stored(size_t begin, size_t end) {
  if (begin == end) return nullptr;
  if (!is_in_memory()) bring_to_hand(begin, end);
  return at_hand_.bytes + (begin - at_hand_.begin);
}

void ColumnBytes::bring_to_hand(size_t begin, size_t end) {
  const size_t first_chunk = begin / kChunkSize;
  at_hand_ = stretch_from(first_chunk);
  if (end <= at_hand_.end) return;
  const size_t end_chunk = (end + kChunkSize - 1) / kChunkSize;
  // Whoever has touched this much of a column will mostly touch the rest, and a chunk that is read
  // by itself costs several times as much. If the guess is wrong, the loss is about what was spent
  // so far.
  constexpr size_t kShareToReadAll = 4;
  if ((piece_bytes_ + (end_chunk - first_chunk) * kChunkSize) * kShareToReadAll > size_)
    return load_whole();
  load_piece(first_chunk, end_chunk);
  at_hand_ = stretch_from(first_chunk);
}

ColumnBytes::Stretch ColumnBytes::stretch_from(size_t chunk) const {
  const auto found = pieces_.find(chunk);
  if (found == pieces_.end()) return {};
  return {chunk * kChunkSize, chunk * kChunkSize + found->second.size(), found->second.data()};
}

void ColumnBytes::load_piece(size_t first_chunk, size_t end_chunk) {
  const std::span<char> piece =
      load(first_chunk * kChunkSize, std::min(end_chunk * kChunkSize, size_));
  piece_bytes_ += piece.size();
  for (size_t chunk = first_chunk; chunk < end_chunk; ++chunk) {
    const std::span<char> rest = piece.subspan((chunk - first_chunk) * kChunkSize);
    std::span<char>& known = pieces_[chunk];
    if (known.size() < rest.size()) known = rest;
  }
}

void ColumnBytes::load_whole() {
  at_hand_ = {0, size_, load(0, size_).data()};
  loader_ = nullptr;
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

Strings strings_of(const Interner& texts) { return {make_lists<char>(texts)}; }

}  // namespace sitepath
