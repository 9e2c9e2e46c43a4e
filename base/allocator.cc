#include "base/allocator.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <utility>
#include <vector>

namespace sitepath {
namespace {

constinit thread_local MemoryAccount account;

// The sanitizers watch both ends of each block, so they must be asked for each, at its true size.
#ifdef SITEPATH_SANITIZE
constexpr bool kIsWatched = true;
#else
constexpr bool kIsWatched = false;
#endif

// The area that a ScratchScope hands out.
class Scratch {
 public:
  static constexpr size_t kSize = size_t{16} << 20;

  bool has_area() const { return start_ != nullptr; }
  void set_area(void* area) { start_ = floor_ = top_ = static_cast<char*>(area); }

  // Blocks that are still in use, such as a static table that was made on first use, stay where
  // they are for good. The rest of the area is used again.
  void rewind() {
    if (std::exchange(blocks_above_floor_, 0) > 0) floor_ = top_;
    top_ = floor_;
  }

  // Null if the area is full. A large block is left to malloc, which can use its room again.
  void* take(size_t size) {
    constexpr size_t kLargestBlock = size_t{32} << 10;
    constexpr size_t kAlignment = alignof(std::max_align_t);
    if (size > kLargestBlock || offset_of(top_) + kLargestBlock + kAlignment > kSize)
      return nullptr;
    ++blocks_above_floor_;
    return std::exchange(top_, top_ + (size / kAlignment + 1) * kAlignment);
  }

  // Returns whether the block was one of the area's.
  bool give_back(void* block) {
    if (!has_area() || offset_of(block) >= kSize) return false;
    if (block >= floor_) --blocks_above_floor_;
    return true;
  }

 private:
  // That of a block below the area wraps round to a huge number.
  size_t offset_of(void* block) const {
    return reinterpret_cast<uintptr_t>(block) - reinterpret_cast<uintptr_t>(start_);
  }

  char* start_ = nullptr;
  char* floor_ = nullptr;
  char* top_ = nullptr;
  size_t blocks_above_floor_ = 0;
};

constinit thread_local Scratch scratch;
constinit thread_local bool takes_scratch = false;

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

size_t in_huge_pages(size_t size) { return (size + kHugePage - 1) / kHugePage * kHugePage; }

// Null if the system has no more. The arrays of a big graph are read in no order, and with small
// pages most such reads would also miss the address-translation cache.
void* from_system(size_t size) {
  if (kIsWatched || size < kHugePage) return std::malloc(std::max<size_t>(size, 1));
  void* block = std::aligned_alloc(kHugePage, in_huge_pages(size));
  if (block != nullptr) madvise(block, in_huge_pages(size), MADV_HUGEPAGE);
  return block;
}

void* allocate(size_t size) {
  void* block = from_system(size);
  if (account.is_open && block != nullptr) account.held += footprint(block);
  return block;
}

void* allocate_or_throw(size_t size) {
  if (void* block = takes_scratch ? scratch.take(size) : nullptr) return block;
  if (is_refused(size)) throw MemorySpent(account.limit);
  void* block = allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void* allocate_or_null(size_t size) { return is_refused(size) ? nullptr : allocate(size); }

void release(void* block) {
  if (scratch.give_back(block)) return;
  if (account.is_open && block != nullptr) account.held -= footprint(block);
  std::free(block);
}

// What expect_heap_of() has done.
struct ExpectedHeaps {
  std::mutex mutex;
  uintptr_t main_end = 0;                           // Where the main heap ended once it had grown.
  std::vector<std::pair<void*, size_t>> stretches;  // Those that are made of huge pages.
};
constinit ExpectedHeaps expected;

uintptr_t end_of_heap() { return reinterpret_cast<uintptr_t>(sbrk(0)); }

}  // namespace

MemoryAccount& memory_account() { return account; }

void prepare_heap() {
  if (kIsWatched) return;
  constexpr int kPreparedBytes = 32 << 20;
  constexpr int kUsualPadding = 128 << 10;
  mallopt(M_MMAP_THRESHOLD, kPreparedBytes / 2);
  mallopt(M_TRIM_THRESHOLD, 2 * kPreparedBytes);
  // A block that the heap has no room for makes it grow by the padding, all of which is untouched.
  constexpr size_t kProbeBytes = size_t{2} * kUsualPadding;
  mallopt(M_TOP_PAD, kPreparedBytes);
  void* probe = std::malloc(kProbeBytes);
  mallopt(M_TOP_PAD, kUsualPadding);
  const auto start = reinterpret_cast<uintptr_t>(probe);
  const auto end = end_of_heap();
  const size_t skipped = in_huge_pages(start + 2 * kProbeBytes) - start;
  // Under another allocator the block need not lie in that heap.
  if (probe == nullptr || end - start < kPreparedBytes || end - start > size_t{2} * kPreparedBytes)
    return std::free(probe);
  madvise(static_cast<char*>(probe) + skipped, end - start - skipped, MADV_HUGEPAGE);
  // The block grows to fill the heap up to the first huge page. It is never touched, and so costs
  // nothing.
  [[maybe_unused]] static void* volatile const filler = std::realloc(probe, skipped);
}

// The block is freed untouched, and malloc keeps its room. Were another thread to allocate
// meanwhile, a large block of its own would only come from a heap too.
void expect_heap_of(size_t bytes) {
  if (kIsWatched) return;
  constexpr int kMostKeptBytes = 512 << 20;
  constexpr int kUsualMostMappings = 65536;
  const std::lock_guard lock(expected.mutex);
  const uintptr_t old_end = end_of_heap();
  mallopt(M_TRIM_THRESHOLD, kMostKeptBytes);
  mallopt(M_MMAP_MAX, 0);
  void* block = std::aligned_alloc(kHugePage, bytes);
  mallopt(M_MMAP_MAX, kUsualMostMappings);
  if (block == nullptr) return;
  madvise(block, bytes, MADV_HUGEPAGE);
  expected.stretches.emplace_back(block, bytes);
  std::free(block);
  if (expected.main_end == 0 && end_of_heap() != old_end) expected.main_end = end_of_heap();
}

void* allocate_uncounted(size_t size) {
  void* block = from_system(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release_free_memory() {
  const std::lock_guard lock(expected.mutex);
  // Within what was expected there is little to gain, and the huge pages would be broken up.
  if (expected.main_end == end_of_heap()) return;
  // Otherwise one small block would bring back two megabytes of what is given up here.
  for (const auto& [start, bytes] : std::exchange(expected.stretches, {}))
    madvise(start, bytes, MADV_NOHUGEPAGE);
  // malloc_trim() leaves the end of any heap but the first. Freeing a large block there trims that.
  constexpr int kKeptBytes = 1 << 20;
  mallopt(M_TRIM_THRESHOLD, kKeptBytes);
  void* volatile const block = std::malloc(kKeptBytes);
  std::free(block);
  malloc_trim(0);
}

ScratchScope::ScratchScope() {
  assert(!takes_scratch);
  if (kIsWatched) return;
  if (!scratch.has_area()) scratch.set_area(allocate_uncounted(Scratch::kSize));
  scratch.rewind();
  takes_scratch = true;
}

ScratchScope::~ScratchScope() { takes_scratch = false; }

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
