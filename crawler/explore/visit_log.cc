#include "crawler/explore/visit_log.h"

#include <ctime>

#include "base/codec.h"
#include "crawler/fetch/bot_walls.h"

namespace sitepath {
namespace {

constexpr double kBatchSeconds = 0.5;

std::optional<LoggedVisit> find_visit(StoredVisits& visits, const Task& task) {
  const std::optional<VisitRow> row = visits.find(key_of(task));
  if (!row) return std::nullopt;
  return LoggedVisit{decode<Visit>(row->record.bytes, row->record.version), row->document};
}

}  // namespace

VisitLog::VisitLog(const Database& database, const Crawl& crawl, Requester requester, bool restart)
    : database_(database),
      requester_(requester),
      restart_(restart),
      documents_(database),
      appender_(database, crawl.id),
      earlier_(database, crawl.id) {
  const std::vector<Crawl> finished = finished_crawls(database);
  if (finished.empty()) return;
  last_crawl_.emplace(database, finished[0].id);
  reads_as_last_crawl_ = finished[0].parser == crawl.parser;
}

std::optional<LoggedVisit> VisitLog::take_earlier(const Task& task) {
  std::optional<LoggedVisit> logged = find_visit(earlier_, task);
  if (!logged) return std::nullopt;
  earlier_.forget(key_of(task));
  // A failure or a refusal may be why the crawl was stopped, and may have been mended since. Asking
  // robots.txt again costs no request for the page.
  const Visit& visit = logged->visit;
  const bool was_refused = visit.status == 401 || visit.status == 403 || visit.status == 407 ||
                           visit.problem.kind == Problem::kRobots;
  const bool was_another =
      visit.requester && visit.requester->has_secrets != requester_.has_secrets;
  if (visit.failed || was_refused || was_another || task.kind == Task::Kind::kRecheck)
    return std::nullopt;
  return logged;
}

std::optional<LoggedVisit> VisitLog::take_recent(const Task& task, double seconds) {
  std::optional<LoggedVisit> last =
      last_crawl_ && !restart_ ? find_visit(*last_crawl_, task) : std::nullopt;
  if (!last) return std::nullopt;
  const Visit& visit = last->visit;
  const auto age = static_cast<double>(std::time(nullptr) - visit.logged_at);
  const bool is_settled = visit.problem.kind.empty() && visit.status != 429 &&
                          visit.status / 100 != 5 &&
                          (visit.status < 400 || turns_robots_away(visit.status));
  if (!is_settled || age < 0 || age >= seconds) return std::nullopt;
  return append(std::move(last->visit));
}

void VisitLog::add_validators(Task& task) {
  const std::optional<LoggedVisit> last = last_crawl(task);
  if (!last) return;
  const Visit& visit = last->visit;
  task.parse_key = visit.task.parse_key;
  task.headers_key = visit.task.headers_key;
  // A server answers 304 by the date of a page, whoever asks. So validators are sent only if the
  // stored page is the one that we would be given (RFC 9111, §4.1). Secrets are not kept, so those
  // of two crawls cannot be told to be the same.
  const Requester before = visit.requester.value_or(Requester());
  const bool may_differ =
      before.has_secrets != requester_.has_secrets ||
      (visit.varies && (requester_.has_secrets || before.user_agent != requester_.user_agent));
  if (restart_ || may_differ) return;
  task.etag = visit.task.etag;
  task.last_modified = visit.task.last_modified;
}

std::optional<LoggedVisit> VisitLog::last_crawl(const Task& task) {
  std::optional<LoggedVisit> last =
      reads_as_last_crawl_ ? find_visit(*last_crawl_, task) : std::nullopt;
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
    visit.length = last->visit.length;
    visit.varies = visit.varies || (visit.status == 304 && last->visit.varies);
    if (visit.status == 304) visit.status = last->visit.status;
  }
  visit.reader_version = kReaderVersion;
  visit.requester = requester_;
  if (visit.logged_at == 0) visit.logged_at = std::time(nullptr);
  appender_.add(key_of(visit.task), encode(visit), document);
  return {std::move(visit), document};
}

Outline VisitLog::outline(uint32_t document) {
  const StoredRecord record = documents_.outline(document);
  return decode<Outline>(record.bytes, record.version);
}

PageReferences VisitLog::references(uint32_t document) {
  const StoredRecord record = documents_.references(document);
  return record.bytes.empty() ? PageReferences()
                              : decode<PageReferences>(record.bytes, record.version);
}

void VisitLog::commit_if_due() {
  if (batch_ && batch_age_.seconds() >= kBatchSeconds) commit();
}

void VisitLog::commit() {
  if (batch_) batch_->commit();
  batch_.reset();
}

}  // namespace sitepath
