#include "base/allocator.h"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <utility>

namespace sitepath {
namespace {

constinit thread_local MemoryAccount account;

// The arrays of a big graph are read in no order, and with small pages most such reads also miss
// the address-translation cache. The sanitizers must be given a block's true size, to watch its
// end.
#ifdef SITEPATH_SANITIZE
constexpr bool kUsesHugePages = false;
#else
constexpr bool kUsesHugePages = true;
#endif

// With the word that malloc keeps before it.
int64_t footprint(void* block) {
  return static_cast<int64_t>(malloc_usable_size(block) + sizeof(size_t));
}

bool is_refused(size_t size) {
  // A destructor that runs because of one exception must not be given another.
  return account.is_open && std::cmp_greater(size, account.ceiling - account.held) &&
         account.refuses && std::uncaught_exceptions() == 0;
}

// Null if the system has no more.
void* allocate(size_t size) {
  constexpr size_t kHugePage = size_t{1} << 21;
  const bool is_large = kUsesHugePages && size >= kHugePage;
  if (is_large) size = (size + kHugePage - 1) / kHugePage * kHugePage;
  void* block =
      is_large ? std::aligned_alloc(kHugePage, size) : std::malloc(std::max<size_t>(size, 1));
  if (block == nullptr) return nullptr;
  if (is_large) madvise(block, size, MADV_HUGEPAGE);
  if (account.is_open) account.held += footprint(block);
  return block;
}

void* allocate_or_throw(size_t size) {
  if (is_refused(size)) throw MemorySpent(account.limit);
  void* block = allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* allocate_or_null(size_t size) { return is_refused(size) ? nullptr : allocate(size); }

void release(void* block) {
  if (account.is_open && block != nullptr) account.held -= footprint(block);
  std::free(block);
}

}  // namespace

MemoryAccount& memory_account() { return account; }

void keep_freed_memory() {
  constexpr int kKeptBytes = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, kKeptBytes);
  mallopt(M_TRIM_THRESHOLD, 2 * kKeptBytes);
}

void release_free_memory() { malloc_trim(0); }

void make_resident(std::span<char> bytes) {
  constexpr size_t kPage = 4096;
  if (bytes.size() < 4 * kPage) return;
  const size_t skipped = -reinterpret_cast<uintptr_t>(bytes.data()) % kPage;
  // An older kernel refuses this, and then the pages fault as they would have.
  madvise(bytes.data() + skipped, bytes.size() - skipped, MADV_POPULATE_WRITE);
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
void operator delete(void* block, size_t) noexcept { sitepath::release(block); }
void operator delete[](void* block, size_t) noexcept { sitepath::release(block); }
void operator delete(void* block, const std::nothrow_t&) noexcept { sitepath::release(block); }
void operator delete[](void* block, const std::nothrow_t&) noexcept { sitepath::release(block); }
