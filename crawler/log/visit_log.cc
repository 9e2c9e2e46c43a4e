#include "crawler/log/visit_log.h"

#include <ctime>

#include "base/built_in.h"
#include "base/codec.h"
#include "base/compression.h"
#include "crawler/bot_walls.h"

namespace sitepath {
namespace {

// It leaves out only what is known to have no bearing on the graph, so a member that a visit gains
// later counts. A document stays the same row for as long as its page is unchanged.
uint64_t digest_of(Visit visit, uint32_t document) {
  visit.task.etag.clear();
  visit.task.last_modified.clear();
  visit.bytes = 0;
  visit.logged_at = 0;
  visit.unchanged = false;
  visit.was_streamed = false;
  return hash_bytes(encode(visit) + encode(document));
}

Outline outline_in(const StoredRecord& record) {
  auto outline = decode<Outline>(record.bytes, record.version);
  outline.values.note("description", outline.description_in_version_2);
  outline.values.note("lang", outline.language_in_version_2);
  return outline;
}

// A document of format 1 has none.
PageReferences references_in(const StoredRecord& record) {
  return record.bytes.empty() ? PageReferences()
                              : decode<PageReferences>(record.bytes, record.version);
}

}  // namespace

VisitLog::VisitLog(const Database& database, const Crawl& crawl, Requester requester, bool restart)
    : requester_(requester),
      restart_(restart),
      documents_(database),
      earlier_(database, crawl.id),
      writer_(database, crawl.id) {
  const auto connection = writer_.hold();
  const std::vector<Crawl> finished = finished_crawls(database);
  if (finished.empty()) return;
  last_crawl_.emplace(database, finished[0].id);
  reads_as_last_crawl_ = finished[0].parser == crawl.parser;
}

std::optional<LoggedVisit> VisitLog::find(StoredVisits& visits, const Task& task) {
  const std::string key = key_of(task);
  if (!visits.may_have(key)) return std::nullopt;
  const auto connection = writer_.hold();
  const std::optional<VisitRow> row = visits.find(key);
  if (!row) return std::nullopt;
  return LoggedVisit{decode<Visit>(row->record.bytes, row->record.version), row->document};
}

std::optional<LoggedVisit> VisitLog::take_earlier(const Task& task) {
  std::optional<LoggedVisit> logged = find(earlier_, task);
  if (!logged) return std::nullopt;
  earlier_.forget(key_of(task));
  // A failure or a refusal may be why the crawl was stopped, and may have been mended since. Asking
  // robots.txt again costs no request for the page.
  const Visit& visit = logged->visit;
  const bool was_refused = visit.status == 401 || visit.status == 403 || visit.status == 407 ||
                           visit.problem.kind == FetchProblem::kRobots;
  const bool was_another =
      visit.requester && visit.requester->has_secrets != requester_.has_secrets;
  if (visit.failed || was_refused || was_another || task.kind == Task::Kind::kRecheck)
    return std::nullopt;
  digest_ += digest_of(visit, logged->document);
  return logged;
}

std::optional<LoggedVisit> VisitLog::take_recent(const Task& task, double seconds) {
  std::optional<LoggedVisit> last =
      last_crawl_ && !restart_ ? find(*last_crawl_, task) : std::nullopt;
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
  const std::optional<LoggedVisit> last = restart_ ? std::nullopt : last_crawl(task);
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
  if (may_differ) return;
  task.etag = visit.task.etag;
  task.last_modified = visit.task.last_modified;
}

std::optional<LoggedVisit> VisitLog::last_crawl(const Task& task) {
  std::optional<LoggedVisit> last = reads_as_last_crawl_ ? find(*last_crawl_, task) : std::nullopt;
  if (last && (last->document == 0 || last->visit.reader != reader_digest())) last.reset();
  return last;
}

LoggedVisit VisitLog::append(Visit visit) {
  std::optional<PackedDocument> packed = std::exchange(visit.document, std::nullopt);
  uint32_t document = 0;
  std::string packed_outline;
  if (packed) {
    document = writer_.next_document();
    packed_outline = packed->outline;
  } else if (const std::optional<LoggedVisit> last =
                 visit.unchanged ? last_crawl(visit.task) : std::nullopt) {
    document = last->document;
    visit.content_type = last->visit.content_type;
    visit.content_hash = last->visit.content_hash;
    visit.length = last->visit.length;
    visit.varies = visit.varies || (visit.status == 304 && last->visit.varies);
    if (visit.status == 304) visit.status = last->visit.status;
  }
  visit.reader = reader_digest();
  visit.requester = requester_;
  if (visit.logged_at == 0) visit.logged_at = std::time(nullptr);
  writer_.add({key_of(visit.task), encode(visit), document, std::move(packed)});
  digest_ += digest_of(visit, document);
  return {std::move(visit), document, std::move(packed_outline)};
}

StoredRecord VisitLog::read(StoredRecord (DocumentStore::*part)(uint32_t), uint32_t document) {
  const auto connection = writer_.hold(document);
  return (documents_.*part)(document);
}

DocumentReader VisitLog::documents() {
  return {.outline = [this](uint32_t id) { return outline_in(read(&DocumentStore::outline, id)); },
          .references =
              [this](uint32_t id) { return references_in(read(&DocumentStore::references, id)); },
          .ids = [this](uint32_t id) { return read(&DocumentStore::ids, id).bytes; }};
}

Outline VisitLog::outline_of(const LoggedVisit& logged) {
  return logged.packed_outline.empty() ? documents().outline(logged.document)
                                       : decode<Outline>(decompress(logged.packed_outline));
}

}  // namespace sitepath
