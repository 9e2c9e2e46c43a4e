#include "crawler/cluster/postgres.h"

#include <poll.h>

#include <array>

#include "base/ascii.h"
#include "base/interrupt.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "crawler/cluster/libpq.h"

namespace sitepath {

namespace {

using Result = std::unique_ptr<PGresult, void (*)(PGresult*)>;

// Of the statement that has been sent. Null if the server hangs, or the connection is lost.
Result await_result(PGconn* connection, double patience_seconds) {
  constexpr double kPatienceAfterSignal = 2;
  const Stopwatch clock;
  Result last(nullptr, libpq().PQclear);
  while (clock.seconds() < (interrupted() ? kPatienceAfterSignal : patience_seconds)) {
    const int unsent = libpq().PQflush(connection);
    if (unsent < 0 || libpq().PQconsumeInput(connection) == 0) break;
    while (libpq().PQisBusy(connection) == 0) {
      PGresult* next = libpq().PQgetResult(connection);
      if (next == nullptr) return last;
      last.reset(next);
    }
    pollfd socket{libpq().PQsocket(connection), POLLIN, 0};
    if (unsent > 0) socket.events |= POLLOUT;
    poll(&socket, 1, 100);
  }
  return {nullptr, libpq().PQclear};
}

// libpq ends the user name and password at the first "@" or "/". If the password holds one, the
// rest of it is taken for a host, a port or a database, and error messages would print it as that.
bool has_unescaped_password(std::string_view url) {
  if (!url.starts_with("postgres://") && !url.starts_with("postgresql://")) return false;
  std::string_view rest = url.substr(url.find("//") + 2);
  if (const size_t end = rest.find_first_of("@/");
      end != std::string_view::npos && rest[end] == '@')
    rest.remove_prefix(end + 1);
  return rest.substr(0, rest.find('?')).find('@') != std::string_view::npos;
}

// Whether a statement that failed with this SQLSTATE may work on a new connection, or a little
// later: a lost connection (08), a server that is read-only in a failover (25006), a deadlock (40),
// a lack of memory, disk or connections (53), a lock (55P03), a shutdown (57) or a failing disk
// (58).
bool is_passing_sqlstate(std::string_view code) {
  return contains(tokens("08 40 53 57 58"), code.substr(0, 2)) || code == "25006" ||
         code == "55P03";
}

}  // namespace

Postgres::Postgres(std::string url, double patience_seconds)
    : url_(std::move(url)),
      patience_seconds_(patience_seconds),
      connection_(nullptr, libpq().PQfinish) {
  if (has_unescaped_password(url_))
    throw InputError(
        "in the URL for --cluster, a '/' or '@' in the user name or password must be written %2F "
        "or %40; or put the password in PGPASSWORD");
  // libpq's own message would quote the URL, and with it any password.
  PQconninfoOption* parsed = libpq().PQconninfoParse(url_.c_str(), nullptr);
  if (parsed == nullptr)
    throw InputError("--cluster takes a URL such as postgresql://user@host/database");
  libpq().PQconninfoFree(parsed);
  connect();
}

void Postgres::connect() {
  // What the URL says overrides what comes before it. A silent network counts as lost in 20 s. Of
  // several hosts in the URL, the one that takes writes is chosen.
  const std::array keys{"connect_timeout",
                        "keepalives_idle",
                        "keepalives_interval",
                        "tcp_user_timeout",
                        "target_session_attrs",
                        "fallback_application_name",
                        "dbname",
                        static_cast<const char*>(nullptr)};
  const std::array<const char*, keys.size()> values{
      "5", "5", "5", "20000", "read-write", "sitepath", url_.c_str(), nullptr};
  connection_.reset(libpq().PQconnectdbParams(keys.data(), values.data(), 1));
  since_attempt_ = Stopwatch();
  if (libpq().PQstatus(connection_.get()) != CONNECTION_OK)
    throw Outage("cannot reach PostgreSQL: {}",
                 collapse_spaces(libpq().PQerrorMessage(connection_.get())));
  libpq().PQsetnonblocking(connection_.get(), 1);
  libpq().PQsetNoticeProcessor(
      connection_.get(), [](void*, const char*) {}, nullptr);
}

std::vector<Postgres::Row> Postgres::run(const char* sql,
                                         const std::vector<std::string>& parameters) {
  constexpr double kSecondsBetweenAttempts = 0.25;
  if (libpq().PQstatus(connection_.get()) != CONNECTION_OK) {
    if (since_attempt_.seconds() < kSecondsBetweenAttempts) throw Outage("cannot reach PostgreSQL");
    connect();
  }
  std::vector<const char*> values;
  values.reserve(parameters.size());
  for (const std::string& parameter : parameters) values.push_back(parameter.c_str());
  libpq().PQsendQueryParams(connection_.get(), sql, static_cast<int>(values.size()), nullptr,
                            values.data(), nullptr, nullptr, 1);
  const Result result = await_result(connection_.get(), patience_seconds_);
  if (!result) {
    connection_.reset();
    throw Outage("PostgreSQL has stopped answering");
  }
  const ExecStatusType status = libpq().PQresultStatus(result.get());
  if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) {
    const char* code = libpq().PQresultErrorField(result.get(), PG_DIAG_SQLSTATE);
    const std::string message = collapse_spaces(libpq().PQerrorMessage(connection_.get()));
    if (code == nullptr || is_passing_sqlstate(code)) {
      connection_.reset();
      throw Outage("lost PostgreSQL: {}", message);
    }
    throw Unfinished("PostgreSQL refused: {}", message);
  }
  std::vector<Row> rows(libpq().PQntuples(result.get()));
  for (int row = 0; row < std::ssize(rows); ++row) {
    for (int column = 0; column < libpq().PQnfields(result.get()); ++column)
      rows[row].emplace_back(libpq().PQgetvalue(result.get(), row, column),
                             libpq().PQgetlength(result.get(), row, column));
  }
  return rows;
}

std::string bytea(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text = "\\x";
  for (const unsigned char byte : bytes) text.append({kDigits[byte >> 4], kDigits[byte & 15]});
  return text;
}

std::string sql_array(const std::vector<std::string>& items) {
  std::string text = "{";
  for (const std::string& item : items) {
    text += text.size() > 1 ? ",\"" : "\"";
    for (const char c : item) {
      if (c == '"' || c == '\\') text += '\\';
      text += c;
    }
    text += '"';
  }
  return text + "}";
}

}  // namespace sitepath
