// Memory for work that makes hundreds of small objects and soon frees them all, as reading a page
// does. Only the parser processes use it. Without it a whole crawl takes 7% longer, and mimalloc in
// its place wins none of that back (docs/performance.md).
#pragma once

#include <cstddef>

namespace sitepath {

// While one exists, operator new cuts the thread's small blocks one after another from a single
// area, which the next scope uses again. Scopes do not nest.
//
// A block may outlive its scope, but must be freed by the thread that made it. If it is still there
// when the next scope begins, as a table that is made on first use is, then that part of the area
// is never used again. The area lasts as long as the process, and no limit on memory counts it.
class ArenaScope {
 public:
  ArenaScope();
  ~ArenaScope();
  ArenaScope(const ArenaScope&) = delete;
  ArenaScope& operator=(const ArenaScope&) = delete;
};

// These two are for base/allocator.cc. The first gives null outside a scope, for a large block, and
// when the area is full. The second returns whether the block was one of the area's, and takes 0
// for a size that is not known.
void* take_from_arena(size_t size);
bool return_to_arena(void* block, size_t size);

}  // namespace sitepath
