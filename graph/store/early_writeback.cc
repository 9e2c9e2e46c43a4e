#include "graph/store/early_writeback.h"

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

namespace sitepath {
namespace {

ssize_t write_and_start_disk(int file, const void* bytes, size_t size, off64_t offset) {
  constexpr size_t kBytesAtOnce = size_t{1} << 20;
  thread_local size_t unstarted_bytes = 0;
  unstarted_bytes += size;
  if (unstarted_bytes >= kBytesAtOnce) {
    unstarted_bytes = 0;
    // It does not wait for the writes to end. An error in them is kept for SQLite's own sync.
    sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
  }
  return pwrite64(file, bytes, size, offset);
}

}  // namespace

void use_early_writeback() {
  sqlite3_vfs* system = sqlite3_vfs_find(nullptr);
  if (system == nullptr || system->iVersion < 3 || system->xSetSystemCall == nullptr) return;
  system->xSetSystemCall(system, "pwrite64",
                         reinterpret_cast<sqlite3_syscall_ptr>(write_and_start_disk));
}

}  // namespace sitepath
