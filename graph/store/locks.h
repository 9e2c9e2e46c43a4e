// The locks that sitepath adds to SQLite's own, on the database file.
//
// They are locks on single bytes beside those that SQLite uses. flock() would not do: over NFS it
// becomes a lock on all bytes, and so collides with SQLite's. They belong to an open file, and end
// when it is closed. Closing any descriptor of a file also drops the locks that SQLite holds on it
// in this process, so a FileLocks must outlive the connection that it goes with.
#pragma once

#include "base/file.h"

namespace sitepath {

class FileLocks {
 public:
  FileLocks() = default;
  explicit FileLocks(Descriptor file) : file_(std::move(file)) {}

  // Returns false if another sitepath is writing.
  bool become_writer() const;

  // Asks all others to leave the file itself as it is, so that it can be read without SQLite's -wal
  // and -shm files. A writer goes on, but keeps its changes in the -wal file meanwhile. Returns
  // false if another program holds the file alone for too long.
  bool freeze() const;
  // Lets a writer move its changes into the file again. The -wal file still cannot be removed.
  void thaw() const;
  bool is_frozen_by_another() const;

  // Returns false if any other connection is open. If not, none can begin until admit_others().
  bool exclude_others() const;
  void admit_others() const;

 private:
  Descriptor file_;
};

}  // namespace sitepath
