// Finds, in one pass of vector instructions, the few bytes of a page at which the tokenizer must
// stop. It then steps from one to the next by counting zeros, and never reads what lies between.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "base/byte_runs.h"

namespace sitepath {

// Each member has a bit for each of 64 bytes.
struct MarkedBlock {
  uint64_t in_text;   // '<', '&' and carriage returns.
  uint64_t in_value;  // Both quotes, '&' and carriage returns.
  uint64_t unusual;   // Control codes other than white space, and all that is beyond ASCII.
};

class ByteMarks {
 public:
  explicit ByteMarks(std::string_view text);

  // The first marked position from `start` on, or else the size of the text. `start` may be that
  // size, but no more.
  size_t next(uint64_t MarkedBlock::*kind, size_t start) const {
    size_t block = start / kBlockBytes;
    uint64_t bits = blocks_[block].*kind & ~uint64_t{0} << start % kBlockBytes;
    while (bits == 0) bits = blocks_[++block].*kind;
    return block * kBlockBytes + std::countr_zero(bits);
  }

 private:
  // The position just past the text has every mark, which ends each search.
  std::vector<MarkedBlock> blocks_;
};

}  // namespace sitepath
