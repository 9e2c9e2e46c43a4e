#include "base/arena.h"

#include <sanitizer/asan_interface.h>

#include <cassert>
#include <cstdint>
#include <utility>

#include "base/allocator.h"

namespace sitepath {
namespace {

constexpr size_t kArenaBytes = size_t{16} << 20;

// The address sanitizer is told which of its bytes are in use, so it watches them as it does
// malloc's.
struct Arena {
  char* start = nullptr;
  char* floor = nullptr;  // What lies below has outlived an earlier scope.
  char* top = nullptr;
  size_t blocks_above_floor = 0;
  bool is_open = false;
};

constinit thread_local Arena arena;

// That of a block below the area wraps round to a huge number.
size_t offset_in_arena(void* block) {
  return reinterpret_cast<uintptr_t>(block) - reinterpret_cast<uintptr_t>(arena.start);
}

}  // namespace

ArenaScope::ArenaScope() {
  assert(!arena.is_open);
  if (arena.start == nullptr) {
    arena.start = arena.floor = arena.top = static_cast<char*>(allocate_uncounted(kArenaBytes));
    ASAN_POISON_MEMORY_REGION(arena.start, kArenaBytes);
  }
  if (std::exchange(arena.blocks_above_floor, 0) > 0) arena.floor = arena.top;
  ASAN_POISON_MEMORY_REGION(arena.floor, arena.top - arena.floor);
  arena.top = arena.floor;
  arena.is_open = true;
}

ArenaScope::~ArenaScope() { arena.is_open = false; }

void* take_from_arena(size_t size) {
  // A large block is left to malloc, which can use its room again.
  constexpr size_t kLargestBlock = size_t{32} << 10;
  constexpr size_t kAlignment = alignof(std::max_align_t);
  if (!arena.is_open || size > kLargestBlock ||
      offset_in_arena(arena.top) + kLargestBlock + kAlignment > kArenaBytes)
    return nullptr;
  ++arena.blocks_above_floor;
  ASAN_UNPOISON_MEMORY_REGION(arena.top, size);
  // At least one byte stays unused after each block, where the sanitizer sees an overflow.
  return std::exchange(arena.top, arena.top + (size / kAlignment + 1) * kAlignment);
}

bool return_to_arena(void* block, [[maybe_unused]] size_t size) {
  if (arena.start == nullptr || offset_in_arena(block) >= kArenaBytes) return false;
  ASAN_POISON_MEMORY_REGION(block, size);
  if (block >= arena.floor) --arena.blocks_above_floor;
  return true;
}

}  // namespace sitepath
