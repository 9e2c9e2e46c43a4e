#include "crawler/explore/novelty.h"

#include <cstdlib>
#include <new>

namespace sitepath {
namespace {

constexpr size_t kPhraseBits = size_t{1} << 28;

}  // namespace

// calloc() leaves the memory untouched, so a small site pays only for the pages of it that it uses.
Novelty::Novelty() : phrases_(static_cast<uint8_t*>(std::calloc(kPhraseBits / 8, 1)), std::free) {
  if (!phrases_) throw std::bad_alloc();
}

Yield Novelty::judge(uint64_t identity, std::span<const uint32_t> phrases) {
  if (!identities_.insert(identity).second) return Yield::kRepeat;
  bool is_new = false;
  for (const uint32_t phrase : phrases) {
    uint8_t& byte = phrases_.get()[phrase % kPhraseBits / 8];
    is_new = is_new || (byte >> phrase % 8 & 1) == 0;
    byte |= 1 << phrase % 8;
  }
  return is_new ? Yield::kNew : Yield::kNothingNew;
}

}  // namespace sitepath
