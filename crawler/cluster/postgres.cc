#include "crawler/cluster/postgres.h"

#include <libpq-fe.h>
#include <poll.h>

#include <array>

#include "base/ascii.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/sorted.h"
#include "base/unicode.h"

namespace sitepath {

namespace {

using Result = std::unique_ptr<PGresult, void (*)(PGresult*)>;

// Of the statement that has been sent. Null if the server hangs, or the connection is lost.
Result await_result(PGconn* connection) {
  constexpr double kPatienceSeconds = 30;
  constexpr double kPatienceAfterSignal = 2;
  const Stopwatch clock;
  Result last(nullptr, PQclear);
  while (clock.seconds() < (interrupted() ? kPatienceAfterSignal : kPatienceSeconds)) {
    const int unsent = PQflush(connection);
    if (unsent < 0 || PQconsumeInput(connection) == 0) break;
    while (PQisBusy(connection) == 0) {
      PGresult* next = PQgetResult(connection);
      if (next == nullptr) return last;
      last.reset(next);
    }
    pollfd socket{PQsocket(connection), POLLIN, 0};
    if (unsent > 0) socket.events |= POLLOUT;
    poll(&socket, 1, 100);
  }
  return {nullptr, PQclear};
}

}  // namespace

Postgres::Postgres(std::string url) : url_(std::move(url)), connection_(nullptr, PQfinish) {
  // libpq's own message would quote the URL, and with it any password.
  PQconninfoOption* parsed = PQconninfoParse(url_.c_str(), nullptr);
  if (parsed == nullptr)
    throw InputError("--cluster takes a URL such as postgresql://user@host/database");
  PQconninfoFree(parsed);
  connect();
}

void Postgres::connect() {
  // What the URL says overrides what comes before it. A silent network counts as lost in 20 s.
  const std::array<const char*, 7> keys{"connect_timeout",
                                        "keepalives_idle",
                                        "keepalives_interval",
                                        "tcp_user_timeout",
                                        "fallback_application_name",
                                        "dbname",
                                        nullptr};
  const std::array<const char*, 7> values{"5",        "5",          "5",    "20000",
                                          "sitepath", url_.c_str(), nullptr};
  connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
  since_attempt_ = Stopwatch();
  if (PQstatus(connection_.get()) != CONNECTION_OK)
    throw Outage("cannot reach PostgreSQL: {}", collapse_spaces(PQerrorMessage(connection_.get())));
  PQsetnonblocking(connection_.get(), 1);
  PQsetNoticeProcessor(
      connection_.get(), [](void*, const char*) {}, nullptr);
}

std::vector<Postgres::Row> Postgres::run(const char* sql,
                                         const std::vector<std::string>& parameters) {
  constexpr double kSecondsBetweenAttempts = 0.25;
  if (PQstatus(connection_.get()) != CONNECTION_OK) {
    if (since_attempt_.seconds() < kSecondsBetweenAttempts) throw Outage("cannot reach PostgreSQL");
    connect();
  }
  std::vector<const char*> values;
  values.reserve(parameters.size());
  for (const std::string& parameter : parameters) values.push_back(parameter.c_str());
  PQsendQueryParams(connection_.get(), sql, static_cast<int>(values.size()), nullptr, values.data(),
                    nullptr, nullptr, 1);
  const Result result = await_result(connection_.get());
  if (!result) {
    connection_.reset();
    throw Outage("PostgreSQL has stopped answering");
  }
  const ExecStatusType status = PQresultStatus(result.get());
  if (status != PGRES_TUPLES_OK && status != PGRES_COMMAND_OK) {
    const char* code = PQresultErrorField(result.get(), PG_DIAG_SQLSTATE);
    const std::string message = collapse_spaces(PQerrorMessage(connection_.get()));
    // Classes 08, 40 and 57 are a lost connection, a deadlock and a shutdown.
    if (code == nullptr || contains(tokens("08 40 57"), std::string_view(code, 2)))
      throw Outage("lost PostgreSQL: {}", message);
    throw Unfinished("PostgreSQL refused: {}", message);
  }
  std::vector<Row> rows(PQntuples(result.get()));
  for (int row = 0; row < std::ssize(rows); ++row) {
    for (int column = 0; column < PQnfields(result.get()); ++column)
      rows[row].emplace_back(PQgetvalue(result.get(), row, column),
                             PQgetlength(result.get(), row, column));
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
