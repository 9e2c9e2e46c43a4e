// A connection to PostgreSQL that is made again when it has been lost. Each statement is its own
// transaction, so a process that hangs holds no lock. Values reach SQL only as parameters.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/stopwatch.h"

struct pg_conn;

namespace sitepath {

// The statement may or may not have taken effect, and may work later.
struct Outage : Unfinished {
  using Unfinished::Unfinished;
};

class Postgres {
 public:
  using Row = std::vector<std::string>;

  // Throws InputError for a malformed URL, and Outage if no connection can be made.
  // A server that takes longer than `patience_seconds` over a statement counts as lost.
  explicit Postgres(std::string url, double patience_seconds = 30);

  // Results come as bytes, so select only text and bytea.
  std::vector<Row> run(const char* sql, const std::vector<std::string>& parameters = {});

 private:
  void connect();

  std::string url_;
  double patience_seconds_;
  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
  Stopwatch since_attempt_;
};

// Parameters of the types bytea and T[].
std::string bytea(std::string_view bytes);
std::string sql_array(const std::vector<std::string>& items);

}  // namespace sitepath
