#include "html/parse/lines.h"

#include <algorithm>
#include <bit>

#include "base/byte_runs.h"

namespace sitepath {

LineFinder::LineFinder(std::string_view text) {
  blocks_.reserve(text.size() / kBlockBytes + 1);
  const bool has_returns = text.find('\r') != std::string_view::npos;
  uint32_t line = 1;
  for_each_block(text, [&](const char* block, size_t start) {
    uint64_t ends = bits_where(block, [](char c) { return c == '\n'; });
    if (has_returns) {
      uint64_t before_feeds = ends >> 1;
      if (start + kBlockBytes < text.size() && text[start + kBlockBytes] == '\n')
        before_feeds |= uint64_t{1} << (kBlockBytes - 1);
      ends |= bits_where(block, [](char c) { return c == '\r'; }) & ~before_feeds;
    }
    blocks_.push_back({ends, line});
    line += std::popcount(ends);
  });
}

uint32_t LineFinder::line_at(size_t position) const {
  position = std::min(position, blocks_.size() * kBlockBytes - 1);
  const Block& block = blocks_[position / kBlockBytes];
  const uint64_t earlier = (uint64_t{1} << position % kBlockBytes) - 1;
  return block.first_line + std::popcount(block.ends & earlier);
}

}  // namespace sitepath
