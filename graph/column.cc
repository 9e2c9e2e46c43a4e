#include "graph/column.h"

#include <cstdlib>
#include <limits>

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
  for (size_t chunk = begin / kChunkSize; chunk * kChunkSize < end; ++chunk) {
    if (loaded_[chunk] != 0) continue;
    const size_t start = chunk * kChunkSize;
    loader_(chunk, {data_ + start, std::min(kChunkSize, size_ - start)});
    loaded_[chunk] = 1;
    if (--missing_ == 0) loader_ = nullptr;
  }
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
