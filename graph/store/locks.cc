#include "graph/store/locks.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <thread>

namespace sitepath {
namespace {

struct ByteRange {
  off_t start;
  off_t length;
};

// Every SQLite connection to a file in WAL mode holds a read lock on these bytes. The last to close
// takes a write lock on them, moves the -wal file's changes into the database, and removes it.
constexpr ByteRange kConnectionBytes{0x40000002, 510};
constexpr ByteRange kWriterByte{0x40000400, 1};
constexpr ByteRange kFreezeByte{0x40000402, 1};

struct flock lock_of(int16_t type, ByteRange bytes) {
  return {.l_type = type, .l_whence = SEEK_SET, .l_start = bytes.start, .l_len = bytes.length};
}

// A file system without locks counts as free, as SQLite will then say what is wrong.
bool try_lock(const Descriptor& file, int16_t type, ByteRange bytes) {
  struct flock lock = lock_of(type, bytes);
  return fcntl(file.get(), F_OFD_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

// sitepath 1.0 marks itself as the writer with flock(). It writes only files of format 1, which
// have that number in the last of the four bytes at offset 60.
bool is_written_by_version_1(const Descriptor& file) {
  std::array<char, 4> version{};
  if (pread(file.get(), version.data(), version.size(), 60) != std::ssize(version) ||
      version[3] != 1)
    return false;
  if (flock(file.get(), LOCK_EX | LOCK_NB) != 0) return errno == EWOULDBLOCK;
  flock(file.get(), LOCK_UN);
  return false;
}

}  // namespace

bool FileLocks::become_writer() const {
  return !is_written_by_version_1(file_) && try_lock(file_, F_WRLCK, kWriterByte);
}

bool FileLocks::freeze() const {
  constexpr int kTries = 300;
  try_lock(file_, F_RDLCK, kFreezeByte);
  for (int tries = 0; tries < kTries; ++tries) {
    if (try_lock(file_, F_RDLCK, kConnectionBytes)) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

void FileLocks::thaw() const { try_lock(file_, F_UNLCK, kFreezeByte); }

bool FileLocks::is_frozen_by_another() const {
  struct flock lock = lock_of(F_WRLCK, kFreezeByte);
  return fcntl(file_.get(), F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

bool FileLocks::exclude_others() const { return try_lock(file_, F_WRLCK, kConnectionBytes); }
void FileLocks::admit_others() const { try_lock(file_, F_UNLCK, kConnectionBytes); }

}  // namespace sitepath
