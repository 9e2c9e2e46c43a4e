// This file is compiled for AVX2. It must use no template or inline function that another file
// does, since the linker might keep this copy of it.
#include "base/wide_hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace sitepath {

uint64_t wide_hash(const char* bytes, size_t size, uint64_t seed) {
  return XXH3_64bits_withSeed(bytes, size, seed);
}

}  // namespace sitepath
