// Asks the kernel for huge pages under every large allocation. The arrays of a big graph are read
// in no order, and with small pages most such reads also miss the address-translation cache.
// The sanitizers need the allocator for themselves.
#ifndef SITEPATH_SANITIZE

#include <sys/mman.h>

#include <cstdlib>
#include <new>

void* operator new(size_t size) {
  constexpr size_t kHugePage = size_t{1} << 21;
  const bool is_large = size >= kHugePage;
  if (is_large) size = (size + kHugePage - 1) / kHugePage * kHugePage;
  void* block = is_large ? std::aligned_alloc(kHugePage, size) : std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) throw std::bad_alloc();
  if (is_large) madvise(block, size, MADV_HUGEPAGE);
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t) noexcept { std::free(block); }

#endif
