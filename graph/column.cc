#include "graph/column.h"

#include <cstdlib>
#include <limits>

#include "base/allocator.h"
#include "base/error.h"
#include "base/interner.h"
#include "base/wording.h"

namespace sitepath {

ColumnBytes::ColumnBytes(std::shared_ptr<void> owner, void* data, size_t size)
    : owner_(std::move(owner)), data_(static_cast<char*>(data)), size_(size) {}

ColumnBytes::ColumnBytes(size_t size, Home home, Loader loader)
    : size_(size),
      home_(home),
      missing_((size + kChunkSize - 1) / kChunkSize),
      loaded_(missing_, 0),
      loader_(size == 0 ? nullptr : std::move(loader)) {}

void ColumnBytes::load(size_t begin, size_t end) {
  if (data_ == nullptr) {
    // Not from operator new, whose huge pages would be touched whole.
    owner_.reset(std::malloc(size_ + 1), std::free);
    if (!owner_) throw std::bad_alloc();
    data_ = static_cast<char*>(owner_.get());
  }
  const size_t first = begin / kChunkSize;
  const size_t last = (end - 1) / kChunkSize;
  if (first == last && loaded_[first] != 0) return;
  load_chunks(first, last + 1);
  // Whoever has touched a good part of a column will mostly touch the rest, and reading it in one
  // go costs a third as much for each byte. If the guess is wrong, the loss is bounded by what was
  // spent.
  constexpr size_t kShareToReadAll = 4;
  if (missing_ > 0 &&
      (loaded_.size() - missing_) * kShareToReadAll > loaded_.size() + kShareToReadAll * 2)
    load_chunks(0, loaded_.size());
}

void ColumnBytes::load_chunks(size_t first, size_t end) {
  while (first < end) {
    size_t stop = first;
    while (stop < end && loaded_[stop] == 0) ++stop;
    if (stop > first) {
      const size_t last_byte = std::min(stop * kChunkSize, size_);
      make_resident({data_ + first * kChunkSize, data_ + last_byte});
      loader_(first * kChunkSize, last_byte, data_);
      std::fill(&loaded_[first], &loaded_[first] + (stop - first), 1);
      missing_ -= stop - first;
    }
    first = stop + 1;
  }
  if (missing_ == 0) loader_ = nullptr;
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
