// XXH3 for processors that have AVX2. Debian's library is built for those that do not.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sitepath {

// The same as XXH3_64bits_withSeed(). On x86 the caller must have seen that the processor has AVX2.
uint64_t wide_hash(const char* bytes, size_t size, uint64_t seed);

}  // namespace sitepath
