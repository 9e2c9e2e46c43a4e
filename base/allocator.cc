#include "base/allocator.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "base/arena.h"

namespace sitepath {
namespace {

constinit thread_local MemoryAccount account;
constinit uintptr_t prepared_end = 0;  // Where the heap ended once prepare_heap() had grown it.

// With the word that malloc keeps before it.
int64_t footprint(void* block) {
  return static_cast<int64_t>(malloc_usable_size(block) + sizeof(size_t));
}

bool is_refused(size_t size) {
  // A destructor that runs because of one exception must not be given another.
  return account.is_open && std::cmp_greater(size, account.ceiling - account.held) &&
         account.refuses && std::uncaught_exceptions() == 0;
}

constexpr size_t kHugePage = size_t{1} << 21;

// Null if the system has no more. The arrays of a big graph are read in no order, and with small
// pages most such reads would also miss the address-translation cache. Without huge pages, a whole
// query that walks a million nodes takes 9% longer.
void* from_system(size_t size) {
  if (size < kHugePage) return std::malloc(std::max<size_t>(size, 1));
  void* block = nullptr;
  if (posix_memalign(&block, kHugePage, size) != 0) return nullptr;
  madvise(block, size, MADV_HUGEPAGE);
  return block;
}

void* allocate(size_t size) {
  void* block = from_system(size);
  if (account.is_open && block != nullptr) account.held += footprint(block);
  return block;
}

void* allocate_or_throw(size_t size) {
  if (void* block = take_from_arena(size)) return block;
  if (is_refused(size)) throw MemorySpent(account.limit);
  void* block = allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* allocate_or_null(size_t size) { return is_refused(size) ? nullptr : allocate(size); }

void release(void* block, size_t size = 0) {
  if (return_to_arena(block, size)) return;
  if (account.is_open && block != nullptr) account.held -= footprint(block);
  std::free(block);
}

}  // namespace

MemoryAccount& memory_account() { return account; }

void prepare_heap() {
  constexpr int kPreparedBytes = 128 << 20;
  constexpr int kLargestHeapBlock = 32 << 20;
  constexpr int kUsualPadding = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kPreparedBytes);
  // A block that the heap has no room for makes it grow by the padding, all of which is untouched.
  constexpr size_t kProbeBytes = size_t{2} * kUsualPadding;
  mallopt(M_TOP_PAD, kPreparedBytes);
  void* probe = std::malloc(kProbeBytes);
  mallopt(M_TOP_PAD, kUsualPadding);
  const auto start = reinterpret_cast<uintptr_t>(probe);
  const auto end = reinterpret_cast<uintptr_t>(sbrk(0));
  const size_t skipped = (start + 2 * kProbeBytes + kHugePage - 1) / kHugePage * kHugePage - start;
  // Under another allocator the block need not lie in that heap.
  if (probe == nullptr || end - start < kPreparedBytes || end - start > size_t{2} * kPreparedBytes)
    return std::free(probe);
  madvise(static_cast<char*>(probe) + skipped, end - start - skipped, MADV_HUGEPAGE);
  prepared_end = end;
  // The block grows to fill the heap up to the first huge page. It is never touched, and so costs
  // nothing.
  [[maybe_unused]] static void* volatile const filler = std::realloc(probe, skipped);
}

void* allocate_uncounted(size_t size) {
  void* block = from_system(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release_free_memory() {
  // Within the prepared heap there is little to gain, and its huge pages would be broken up.
  if (reinterpret_cast<uintptr_t>(sbrk(0)) != prepared_end) malloc_trim(0);
}

NoRefusals::NoRefusals() : refused_before_(std::exchange(account.refuses, false)) {}
NoRefusals::~NoRefusals() { account.refuses = refused_before_; }

}  // namespace sitepath

// The sanitizers bring each of these forms themselves, so all must be replaced or they would not
// match.
void* operator new(size_t size) { return sitepath::allocate_or_throw(size); }
void* operator new[](size_t size) { return sitepath::allocate_or_throw(size); }
void* operator new(size_t size, const std::nothrow_t&) noexcept {
  return sitepath::allocate_or_null(size);
}
void* operator new[](size_t size, const std::nothrow_t&) noexcept {
  return sitepath::allocate_or_null(size);
}

void operator delete(void* block) noexcept { sitepath::release(block); }
void operator delete[](void* block) noexcept { sitepath::release(block); }
void operator delete(void* block, size_t size) noexcept { sitepath::release(block, size); }
void operator delete[](void* block, size_t size) noexcept { sitepath::release(block, size); }
void operator delete(void* block, const std::nothrow_t&) noexcept { sitepath::release(block); }
void operator delete[](void* block, const std::nothrow_t&) noexcept { sitepath::release(block); }
