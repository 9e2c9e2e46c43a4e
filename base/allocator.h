// The program's own operator new. It keeps count of what a thread holds, so that base/bounds.h can
// limit the memory of any code without that code's help, and it asks for huge pages.
//
// What C libraries take from malloc is not counted, and neither are the columns of a stored graph.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <new>

namespace sitepath {

struct MemoryAccount {
  bool is_open = false;  // While it is not, nothing is counted.
  bool refuses = true;
  int64_t held = 0;     // The bytes allocated since it was opened, less those freed.
  int64_t ceiling = 0;  // An allocation that would take `held` past this is refused.
  size_t limit = 0;     // The limit that set the ceiling, for the message.
};

// That of the calling thread.
MemoryAccount& memory_account();

// An allocation was refused. Callers that have a slower way with less memory catch this.
class MemorySpent : public std::bad_alloc {
 public:
  explicit MemorySpent(size_t limit) : limit_(limit) {}
  size_t limit() const { return limit_; }

 private:
  size_t limit_;
};

// While one exists, allocations are counted but not refused. It is for calls into a library that
// was not written to have exceptions pass through it.
class NoRefusals {
 public:
  NoRefusals();
  ~NoRefusals();
  NoRefusals(const NoRefusals&) = delete;
  NoRefusals& operator=(const NoRefusals&) = delete;

 private:
  bool refused_before_;
};

// For work that makes thousands of small objects and soon frees them all, as reading a page does.
// While one exists, the thread's small blocks are cut one after another from a single area, which
// the next scope uses again. Scopes do not nest.
//
// A block may outlive its scope, but must be freed by the thread that made it. If it is still there
// when the next scope begins, then that part of the area is never used again. The area lasts as
// long as the process, and what is in it is not counted.
class ScratchScope {
 public:
  ScratchScope();
  ~ScratchScope();
  ScratchScope(const ScratchScope&) = delete;
  ScratchScope& operator=(const ScratchScope&) = delete;
};

// Returns make(), which is called in a ScratchScope. It must be safe to call again: an exception
// may travel to another thread, so if there is one, it is thrown anew from outside the scope.
template <class Make>
auto in_scratch(const Make& make) {
  try {
    const ScratchScope scratch;
    return make();
  } catch (const std::exception&) {
    return make();
  }
}

// To be called first in main(). A short command spends much of its time on the first touch of each
// page of memory, so this has the first megabytes of the heap made of huge pages, and keeps malloc
// from giving them back.
void prepare_heap();

// The same for the next so many bytes that the calling thread allocates, for work such as a crawl.
// Only what is used of them takes memory. Each thread but the first has a heap of at most 64 MB.
void expect_heap_of(size_t bytes);

// Gives the system the free memory between the blocks in use. It is for when one stage of a large
// job has freed many small blocks, and the next needs large ones, which cannot be made of those.
void release_free_memory();

// A block from malloc, on huge pages if it is large. It is not counted. Throws std::bad_alloc.
void* allocate_uncounted(size_t size);

}  // namespace sitepath
