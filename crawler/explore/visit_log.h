// The one writer of a crawl: appends each visit to the database, in transactions of about half a
// second. The log is all that a crawl needs to go on after being stopped, since the frontier
// follows from the visits; and the last crawl's log says what need not be fetched again.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "base/stopwatch.h"
#include "crawler/html/outline.h"
#include "crawler/visit.h"
#include "graph/store/crawls.h"

namespace sitepath {

// A visit without its packed document, and the row that holds that.
struct LoggedVisit {
  Visit visit;
  uint32_t document = 0;
};

class VisitLog {
 public:
  VisitLog(const Database& database, const Crawl& crawl);

  // The visit that this same crawl made before it was stopped. Each is given once.
  std::optional<LoggedVisit> take_earlier(const Task& task);
  // The visit of the last finished crawl, if its pages were parsed the same way.
  std::optional<LoggedVisit> last_crawl(const Task& task);

  // Stores the document too. A visit to an unchanged page takes on what the last crawl knew.
  LoggedVisit append(Visit visit);
  Outline outline(uint32_t document);

  void commit_if_due();
  void commit();

 private:
  using Rows = std::unordered_map<uint64_t, int64_t>;  // By the hash of a task's key.

  Rows rows_of(int64_t crawl) const;
  std::optional<LoggedVisit> load(const Rows& rows, const Task& task);

  const Database& database_;
  int64_t crawl_;
  DocumentStore documents_;
  Statement insert_;
  Statement select_;
  Rows earlier_;
  Rows last_crawl_;
  std::optional<Transaction> batch_;
  Stopwatch batch_age_;
};

}  // namespace sitepath
