// A thin owner of an SQLite connection. Values reach SQL only as bound parameters. A damaged or
// foreign file is an InputError; a full disk or a lock is Unfinished.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

#include "base/table.h"
#include "graph/store/locks.h"

struct sqlite3;
struct sqlite3_stmt;

namespace sitepath {

class Database;

struct Blob {
  std::string_view bytes;
};

class Statement {
 public:
  Statement(const Database& database, std::string_view sql);

  // Rewinds, and binds the parameters in order.
  template <class... Args>
  Statement& with(const Args&... args) {
    reset();
    (bind(args), ...);
    return *this;
  }
  // The arguments last until the statement has run, so SQLite need not copy them.
  template <class... Args>
  void run(const Args&... args) {
    reset();
    borrows_ = true;
    (bind(args), ...);
    next();
    reset();
  }

  void reset();
  // Binds the next parameter.
  void bind(std::string_view text);
  void bind(Blob blob);
  template <class T>
    requires std::is_same_v<T, Value>
  void bind(const T& value) {
    bind_value(value);
  }
  template <class T>
    requires std::is_convertible_v<T, int64_t>
  void bind(T number) {
    bind_integer(static_cast<int64_t>(number));
  }

  // Whether there is another row. Its values are valid until the next call.
  bool next();
  int64_t integer(int column) const;
  double real(int column) const;
  std::string_view bytes(int column) const;
  std::string text(int column) const { return std::string(bytes(column)); }
  bool is_null(int column) const;

 private:
  friend class Database;
  void bind_value(const Value& value);
  void bind_integer(int64_t number);

  const Database* database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  int bound_ = 0;
  bool borrows_ = false;
};

class Database {
 public:
  enum class Mode { kRead, kReadUnchanging, kWrite };

  // The connection keeps `locks` until it has closed.
  Database(const std::string& path, Mode mode, FileLocks locks = {});
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  const std::string& path() const { return path_; }

  // Runs statements that take no parameters.
  void script(const std::string& sql) const;

  template <class... Args>
  Statement query(std::string_view sql, const Args&... args) const {
    Statement statement(*this, sql);
    statement.with(args...);
    return statement;
  }
  template <class... Args>
  void run(std::string_view sql, const Args&... args) const {
    Statement(*this, sql).run(args...);
  }
  // The first value of the first row, or 0.
  template <class... Args>
  int64_t integer(std::string_view sql, const Args&... args) const {
    Statement statement = query(sql, args...);
    return statement.next() ? statement.integer(0) : 0;
  }

  int64_t last_row() const;

  [[noreturn]] void fail_damaged(std::string_view detail) const;

 private:
  friend class Statement;
  friend class Transaction;
  void check(int code) const;

  static int after_commit(void* database, sqlite3* connection, const char* name, int wal_pages);

  std::string path_;
  FileLocks locks_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

// Rolls back unless committed.
class Transaction {
 public:
  // A commit survives a killed process in any case. One that is not durable at once may be undone
  // by a power cut, but it does not wait for the disk.
  enum class Durability { kAtOnce, kSoon };

  explicit Transaction(const Database& database, Durability durability = Durability::kSoon);
  ~Transaction();
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit();

 private:
  const Database& database_;
};

}  // namespace sitepath
