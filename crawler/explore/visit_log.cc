#include "crawler/explore/visit_log.h"

#include "base/codec.h"

namespace sitepath {
namespace {

constexpr double kBatchSeconds = 0.5;

std::optional<LoggedVisit> find_visit(StoredVisits& visits, const Task& task) {
  const std::optional<VisitRow> row = visits.find(key_of(task));
  if (!row) return std::nullopt;
  return LoggedVisit{decode<Visit>(row->record.bytes, row->record.version), row->document};
}

}  // namespace

VisitLog::VisitLog(const Database& database, const Crawl& crawl)
    : database_(database),
      documents_(database),
      appender_(database, crawl.id),
      earlier_(database, crawl.id) {
  const std::vector<Crawl> finished = finished_crawls(database);
  if (!finished.empty() && finished[0].parser == crawl.parser)
    last_crawl_.emplace(database, finished[0].id);
}

std::optional<LoggedVisit> VisitLog::take_earlier(const Task& task) {
  std::optional<LoggedVisit> logged = find_visit(earlier_, task);
  if (logged) earlier_.forget(key_of(task));
  return logged;
}

std::optional<LoggedVisit> VisitLog::last_crawl(const Task& task) {
  std::optional<LoggedVisit> last = last_crawl_ ? find_visit(*last_crawl_, task) : std::nullopt;
  if (last && (last->document == 0 || last->visit.reader_version != kReaderVersion)) last.reset();
  return last;
}

LoggedVisit VisitLog::append(Visit visit) {
  if (!batch_) {
    batch_.emplace(database_);
    batch_age_ = Stopwatch();
  }
  uint32_t document = 0;
  if (visit.document) {
    document = documents_.add(*visit.document);
    visit.document.reset();
  } else if (const std::optional<LoggedVisit> last =
                 visit.unchanged ? last_crawl(visit.task) : std::nullopt) {
    document = last->document;
    visit.content_type = last->visit.content_type;
    visit.content_hash = last->visit.content_hash;
    if (visit.status == 304) visit.status = last->visit.status;
  }
  visit.reader_version = kReaderVersion;
  appender_.add(key_of(visit.task), encode(visit), document);
  return {std::move(visit), document};
}

Outline VisitLog::outline(uint32_t document) {
  const StoredRecord record = documents_.outline(document);
  return decode<Outline>(record.bytes, record.version);
}

void VisitLog::commit_if_due() {
  if (batch_ && batch_age_.seconds() >= kBatchSeconds) commit();
}

void VisitLog::commit() {
  if (batch_) batch_->commit();
  batch_.reset();
}

}  // namespace sitepath
