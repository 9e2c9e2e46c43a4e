#include "graph/store/format.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <vector>

#include "base/ascii.h"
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
  if (database.integer("PRAGMA user_version") == kFormatVersion) return;
  Transaction transaction(database, Transaction::Durability::kAtOnce);
  if (is_format_1(database)) migrate_from_format_1(database);
  // Format 3 has the tables of format 2. Only what is written into them from now on differs.
  database.script(fmt::format("PRAGMA user_version = {}", kFormatVersion));
  transaction.commit();
}

// SQLite keeps its -wal and -shm files beside the real file, not beside a link to it.
std::string real_path(const std::string& path) {
  std::error_code error;
  const fs::path real = fs::canonical(path, error);
  return error ? path : real.string();
}

bool is_writable(const std::string& path) {
  return faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

// A guest must not create the -wal and -shm files. Either it cannot, or they would be its own and
// would shut out the owner's next crawl. SQLite gives the files that root creates to the owner.
bool is_guest_of(const std::string& real) {
  struct stat file = {};
  const bool is_owner =
      stat(real.c_str(), &file) == 0 && (file.st_uid == geteuid() || geteuid() == 0);
  return !is_owner || !is_writable(real) || !is_writable(fs::path(real).parent_path());
}

bool has_changes_beside(const std::string& real) {
  std::error_code error;
  return fs::file_size(real + "-wal", error) > 0 && !error;
}

std::shared_ptr<Database> connect_as_guest(const std::string& path, const std::string& real) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) throw InputError("cannot open {}: {}", path, system_message());
  FileLocks locks(std::move(file));
  if (!locks.freeze()) throw Unfinished("{} is locked by another program", path);
  // The order matters. A writer that changes anything from now on sees that the file is frozen, so
  // if no change waits beside the file, then it is whole and stays so.
  if (!has_changes_beside(real))
    return std::make_shared<Database>(path, Database::Mode::kReadUnchanging, std::move(locks));
  locks.thaw();
  return std::make_shared<Database>(path, Database::Mode::kRead, std::move(locks));
}

// Another user's program, such as the sqlite3 shell, may have left files that we cannot write.
void clear_foreign_files(const std::string& path, const FileLocks& locks) {
  const std::string real = real_path(path);
  std::vector<std::string> foreign;
  for (const std::string& file : {real + "-wal", real + "-shm"}) {
    std::error_code ignored;
    if (fs::exists(file, ignored) && !is_writable(file)) foreign.push_back(file);
  }
  if (foreign.empty()) return;
  if (locks.exclude_others() && !has_changes_beside(real))
    std::erase_if(foreign, [](const std::string& file) { return unlink(file.c_str()) == 0; });
  locks.admit_others();
  if (foreign.empty()) return;
  throw InputError("cannot write {}, because another user's program has left {}. {}", path,
                   join(foreign, " and "),
                   has_changes_beside(real)
                       ? "There are changes in them, so do not remove them: make them writable"
                       : "Once that program has ended, remove them or make them writable");
}

}  // namespace

std::shared_ptr<const Database> open_for_reading(const std::string& path) {
  require_file(path);
  const std::string real = real_path(path);
  auto database = is_guest_of(real) ? connect_as_guest(path, real)
                                    : std::make_shared<Database>(path, Database::Mode::kRead);
  // Chunks are copied out once. A small cache reuses its buffers where a large one would fault.
  database->script("BEGIN; PRAGMA cache_size = 32");
  check_identity(*database);
  return database;
}

Writer::Writer(const std::string& path, IfMissing if_missing) {
  std::error_code ignored;
  const bool existed = fs::exists(path, ignored);
  if (existed || if_missing == IfMissing::kFail) require_file(path);
  Descriptor file(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!file.is_open()) throw InputError("cannot write {}: {}", path, system_message());
  FileLocks locks(std::move(file));
  if (!locks.become_writer())
    throw Unfinished("{} is locked: another sitepath is already writing to it; queries still work",
                     path);
  clear_foreign_files(path, locks);
  database_ = std::make_shared<Database>(path, Database::Mode::kWrite, std::move(locks));
  // The first read rolls back a creation that was cut short, which leaves the file empty.
  database_->script("PRAGMA page_size = 16384; PRAGMA user_version");
  if (fs::file_size(path) == 0 && if_missing == IfMissing::kCreate) {
    initialise(*database_);
  } else {
    check_identity(*database_);
    check_soundness(*database_);
  }
  // The -wal file would otherwise have to grow again for each batch, so 64 MB of it are kept until
  // the connection closes.
  database_->script(
      "PRAGMA journal_mode = WAL; PRAGMA secure_delete = OFF; PRAGMA cache_size = -16384;"
      "PRAGMA journal_size_limit = 64000000; PRAGMA temp_store = MEMORY");
  migrate(*database_);
  created_ = !existed;
}

Writer::~Writer() {
  try {
    if (!created_ || database_->integer("SELECT count(*) FROM crawls") > 0) return;
    // Leaving WAL mode removes its two files. The lock is held until the file is gone too.
    database_->script("PRAGMA journal_mode = DELETE");
    unlink(database_->path().c_str());
  } catch (const Error&) {
    // The error that brought us here is the one to report.
    return;
  }
}

}  // namespace sitepath
