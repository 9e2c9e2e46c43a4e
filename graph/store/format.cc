#include "graph/store/format.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>

#include "base/error.h"
#include "base/wording.h"
#include "graph/store/format_1.h"
#include "graph/store/tables.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

constexpr int kApplicationId = 0x53495445;  // "SITE"

void require_file(const std::string& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) {
    throw InputError(
        "there is no database at {}; make one with 'sitepath crawl URL', or name another with --db",
        path);
  }
  if (!fs::is_regular_file(path, ignored)) throw InputError("{} is not a sitepath database", path);
}

void check_identity(const Database& database) {
  if (database.integer("PRAGMA application_id") != kApplicationId)
    throw InputError("{} is not a sitepath database", database.path());
  const int64_t version = database.integer("PRAGMA user_version");
  if (version > kFormatVersion) {
    throw InputError(
        "{} was written by a newer version of sitepath (format {}; this one reads format {})",
        database.path(), version, kFormatVersion);
  }
  if (version < 1) database.fail_damaged("it has no format version");
}

void check_soundness(const Database& database) {
  Statement check = database.query("PRAGMA quick_check(1)");
  if (check.next() && check.bytes(0) != "ok")
    database.fail_damaged("SQLite's check of its pages failed");
}

void initialise(const Database& database) {
  Transaction transaction(database, Transaction::Durability::kAtOnce);
  database.script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                              kApplicationId, kFormatVersion));
  create_tables(database);
  Definitions::defaults().save(database);
  transaction.commit();
}

// Until the commit the file is of its old format, and whole, whatever happens to the process.
void migrate(const Database& database) {
  if (!is_format_1(database)) return;
  Transaction transaction(database, Transaction::Durability::kAtOnce);
  migrate_from_format_1(database);
  transaction.commit();
}

// Write-ahead logging needs files beside the database, which a read-only folder cannot take.
bool can_only_be_read_in_place(const std::string& path) {
  std::error_code ignored;
  return access(fs::absolute(path).parent_path().c_str(), W_OK) != 0 &&
         !fs::exists(path + "-wal", ignored);
}

}  // namespace

std::shared_ptr<const Database> open_for_reading(const std::string& path) {
  require_file(path);
  auto database = std::make_shared<Database>(path, can_only_be_read_in_place(path)
                                                       ? Database::Mode::kReadUnchanging
                                                       : Database::Mode::kRead);
  // Chunks are copied out once. A small cache reuses its buffers where a large one would fault.
  database->script("BEGIN; PRAGMA cache_size = 32");
  check_identity(*database);
  return database;
}

Writer::Writer(const std::string& path, IfMissing if_missing) {
  std::error_code ignored;
  const bool existed = fs::exists(path, ignored);
  if (existed || if_missing == IfMissing::kFail) require_file(path);
  lock_ = Descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!lock_.is_open()) throw InputError("cannot write {}: {}", path, system_message());
  if (flock(lock_.get(), LOCK_EX | LOCK_NB) != 0) {
    throw Unfinished("{} is locked: another sitepath is already writing to it; queries still work",
                     path);
  }
  database_ = std::make_shared<Database>(path, Database::Mode::kWrite);
  // The first read rolls back a creation that was cut short, which leaves the file empty.
  database_->script("PRAGMA page_size = 16384; PRAGMA user_version");
  if (fs::file_size(path) == 0 && if_missing == IfMissing::kCreate) {
    initialise(*database_);
  } else {
    check_identity(*database_);
    check_soundness(*database_);
  }
  database_->script(
      "PRAGMA journal_mode = WAL;  PRAGMA secure_delete = OFF;"
      "PRAGMA cache_size = -16384; PRAGMA journal_size_limit = 0; PRAGMA temp_store = MEMORY");
  migrate(*database_);
  created_ = !existed;
}

Writer::~Writer() {
  try {
    if (!created_ || database_->integer("SELECT count(*) FROM crawls") > 0) return;
    const std::string path = database_->path();
    database_.reset();
    unlink(path.c_str());
  } catch (const Error&) {
    // The error that brought us here is the one to report.
    return;
  }
}

}  // namespace sitepath
