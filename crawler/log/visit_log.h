// The record of a crawl's visits in the database. The log is all that a crawl needs to go on after
// being stopped, since the frontier follows from the visits; and the last crawl's log says what
// need not be fetched again.
#pragma once

#include <optional>

#include "crawler/log/visit_writer.h"
#include "crawler/record/crawl_record.h"
#include "crawler/visit.h"
#include "graph/store/crawls.h"
#include "graph/store/documents.h"
#include "graph/store/visits.h"
#include "html/outline.h"

namespace sitepath {

// A visit without its packed document, and the row that holds that.
struct LoggedVisit {
  Visit visit;
  uint32_t document = 0;
  std::string packed_outline;  // That of a new document, which need then not be read back.
};

class VisitLog {
 public:
  // With `restart`, everything is asked for and read anew, whether or not it has changed.
  VisitLog(const Database& database, const Crawl& crawl, Requester requester, bool restart);

  // The visit that this same crawl made before it was stopped, unless asking again may give another
  // outcome. Each is given once.
  std::optional<LoggedVisit> take_earlier(const Task& task);

  // The last finished crawl's visit, logged again, if it is at most so many seconds old, and was
  // sound or only turned robots away. Any other failure is asked for anew, so that a mended link is
  // seen at once.
  std::optional<LoggedVisit> take_recent(const Task& task, double seconds);

  // Tells the task what the last finished crawl knew of its page.
  void add_validators(Task& task);

  // Stores the document too. A visit to an unchanged page takes on what the last crawl knew.
  LoggedVisit append(Visit visit);
  Outline outline_of(const LoggedVisit& logged);
  // It works for as long as the log exists.
  DocumentReader documents();

  // A digest of what the visits that it has given out have found, whatever their order, and whether
  // or not a page had to be sent again.
  uint64_t digest() const { return digest_; }

  // Visits are written in the background, and nothing else may use the database while the log
  // exists.
  VisitWriter& writer() { return writer_; }

 private:
  std::optional<LoggedVisit> find(StoredVisits& visits, const Task& task);
  // The visit of the last finished crawl, if its document can serve again: it must have been read
  // by the same code, with the same options.
  std::optional<LoggedVisit> last_crawl(const Task& task);

  StoredRecord read(StoredRecord (DocumentStore::*part)(uint32_t), uint32_t document);

  Requester requester_;
  bool restart_;
  DocumentStore documents_;
  StoredVisits earlier_;
  std::optional<StoredVisits> last_crawl_;
  bool reads_as_last_crawl_ = false;
  uint64_t digest_ = 0;
  VisitWriter writer_;
};

}  // namespace sitepath
