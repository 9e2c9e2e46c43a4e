#include "graph/store/database.h"

#include <sqlite3.h>

#include <filesystem>
#include <mutex>
#include <utility>

#include "base/bounds.h"
#include "base/error.h"
#include "graph/percent.h"

namespace sitepath {
namespace {

constexpr int kBusyMilliseconds = 3000;
constexpr int kStepsBetweenTimeChecks = 10'000;

// SQLite takes a null pointer for NULL, even with a length of 0.
const char* data_of(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

void configure_sqlite() {
  // Keeping count of its memory would make SQLite take a lock for every block.
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
}

}  // namespace

Statement::Statement(const Database& database, std::string_view sql)
    : database_(&database), statement_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* prepared = nullptr;
  database.check(sqlite3_prepare_v2(database.connection_.get(), sql.data(),
                                    static_cast<int>(sql.size()), &prepared, nullptr));
  statement_.reset(prepared);
}

void Statement::reset() {
  sqlite3_reset(statement_.get());
  if (std::exchange(borrows_, false)) sqlite3_clear_bindings(statement_.get());
  bound_ = 0;
}

void Statement::bind(std::string_view text) {
  database_->check(sqlite3_bind_text64(statement_.get(), ++bound_, data_of(text), text.size(),
                                       borrows_ ? SQLITE_STATIC : SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind(Blob blob) {
  database_->check(sqlite3_bind_blob64(statement_.get(), ++bound_, data_of(blob.bytes),
                                       blob.bytes.size(),
                                       borrows_ ? SQLITE_STATIC : SQLITE_TRANSIENT));
}

void Statement::bind_integer(int64_t number) {
  sqlite3_bind_int64(statement_.get(), ++bound_, number);
}

void Statement::bind_value(const Value& value) {
  std::visit(
      [this]<class T>(const T& held) {
        if constexpr (std::is_same_v<T, std::string_view>) {
          bind(held);
        } else if constexpr (std::is_same_v<T, Null>) {
          sqlite3_bind_null(statement_.get(), ++bound_);
        } else if constexpr (std::is_same_v<T, double>) {
          sqlite3_bind_double(statement_.get(), ++bound_, held);
        } else {
          bind_integer(held);
        }
      },
      value);
}

bool Statement::next() {
  const int code = sqlite3_step(statement_.get());
  if (code != SQLITE_ROW && code != SQLITE_DONE) database_->check(code);
  return code == SQLITE_ROW;
}

int64_t Statement::integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}
double Statement::real(int column) const { return sqlite3_column_double(statement_.get(), column); }
bool Statement::is_null(int column) const {
  return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

std::string_view Statement::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  return {data, static_cast<size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

Database::Database(const std::string& path, Mode mode, FileLocks locks)
    : path_(path), locks_(std::move(locks)), connection_(nullptr, sqlite3_close_v2) {
  // As a URI with an absolute path, no file name can be taken for one of SQLite's special names.
  const std::string uri = "file://" +
                          percent_encode(std::filesystem::absolute(path).string(), "%?#") +
                          (mode == Mode::kReadUnchanging ? "?immutable=1" : "");
  // Even a reader asks for write access, so that the last one out can remove the -wal and -shm
  // files. SQLite falls back to reading if the file is protected.
  const int flags = SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX |
                    (mode == Mode::kReadUnchanging ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE);
  static std::once_flag configured;
  std::call_once(configured, configure_sqlite);
  sqlite3* opened = nullptr;
  const int code = sqlite3_open_v2(uri.c_str(), &opened, flags, nullptr);
  connection_.reset(opened);
  check(code);
  sqlite3_busy_timeout(opened, kBusyMilliseconds);
  // One step of a statement, such as a sort, can take long, and a query's time limit holds there
  // too.
  sqlite3_progress_handler(
      opened, kStepsBetweenTimeChecks, [](void*) { return is_out_of_time() ? 1 : 0; }, nullptr);
  if (mode == Mode::kWrite) {
    sqlite3_wal_hook(opened, after_commit, this);
  } else {
    script("PRAGMA query_only = ON");
  }
}

// This is SQLite's own rule for when to move changes into the file, but for the readers that it
// cannot see.
int Database::after_commit(void* database, sqlite3* connection, const char* name, int wal_pages) {
  constexpr int kPagesBeforeCheckpoint = 1000;
  if (wal_pages >= kPagesBeforeCheckpoint &&
      !static_cast<Database*>(database)->locks_.is_frozen_by_another())
    sqlite3_wal_checkpoint(connection, name);
  return SQLITE_OK;
}

void Database::script(const std::string& sql) const {
  check(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

int64_t Database::last_row() const { return sqlite3_last_insert_rowid(connection_.get()); }

void Database::fail_damaged(std::string_view detail) const {
  throw InputError("{} is damaged ({}); restore it from a backup, or crawl into a new file", path_,
                   detail);
}

void Database::check(int code) const {
  if (code == SQLITE_OK) return;
  if (code == SQLITE_INTERRUPT) check_time();
  const std::string_view message = sqlite3_errmsg(connection_.get());
  switch (code) {
    case SQLITE_NOTADB:
      throw InputError("{} is not a sitepath database", path_);
    case SQLITE_ERROR:  // Our statements are fixed, so a table or a row is missing.
    case SQLITE_CORRUPT:
      fail_damaged(message);
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
    case SQLITE_READONLY:
      throw InputError("cannot open {}: {}", path_, message);
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      throw Unfinished("{} is locked by another program", path_);
    case SQLITE_FULL:
    case SQLITE_IOERR:
      throw Unfinished("cannot use {}: {}; is the disk full? The last finished crawl is unharmed",
                       path_, message);
    default:
      throw Unfinished("{}: {}", path_, message);
  }
}

Transaction::Transaction(const Database& database, Durability durability) : database_(database) {
  database.script(durability == Durability::kAtOnce ? "PRAGMA synchronous = FULL"
                                                    : "PRAGMA synchronous = NORMAL");
  database.script("BEGIN IMMEDIATE");
}

Transaction::~Transaction() {
  sqlite3* connection = database_.connection_.get();
  if (sqlite3_get_autocommit(connection) == 0)
    sqlite3_exec(connection, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Transaction::commit() { database_.script("COMMIT"); }

}  // namespace sitepath
