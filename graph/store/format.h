// Opening a sitepath database. docs/format.md describes what is inside.
//
// A file that is not ours, is damaged or comes from a newer version is refused before a byte of it
// is changed.
#pragma once

#include <memory>
#include <string>

#include "graph/store/database.h"

namespace sitepath {

constexpr int kFormatVersion = 3;

// The connection sees the file as it is now for as long as it lives, whatever is published later.
std::shared_ptr<const Database> open_for_reading(const std::string& path);

// The right to change a database, which one process holds at a time.
class Writer {
 public:
  enum class IfMissing { kCreate, kFail };

  // Migrates a file of an earlier format. Throws Unfinished at once if another writer is at work.
  Writer(const std::string& path, IfMissing if_missing);
  // Removes a file that it created and in which nothing was stored.
  ~Writer();
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  const std::shared_ptr<const Database>& database() const { return database_; }

 private:
  std::shared_ptr<const Database> database_;
  bool created_ = false;
};

}  // namespace sitepath
