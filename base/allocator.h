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

// To be called first in main(). A short command spends much of its time on the first touch of each
// page of memory, so this has the first megabytes of the heap made of huge pages, and keeps malloc
// from giving them back. Without it, whole queries on a site of 10,000 pages take 11 to 26% longer.
void prepare_heap();

// Gives the system the free memory between the blocks in use. It is for when one stage of a large
// job has freed many small blocks, and the next needs large ones, which cannot be made of those.
void release_free_memory();

// A block from malloc, on huge pages if it is large. It is not counted. Throws std::bad_alloc.
void* allocate_uncounted(size_t size);

}  // namespace sitepath
