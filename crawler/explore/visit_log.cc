#include "crawler/explore/visit_log.h"

#include <fmt/core.h>

#include "base/codec.h"
#include "base/compression.h"

namespace sitepath {
namespace {

constexpr double kBatchSeconds = 0.5;

}  // namespace

VisitLog::VisitLog(const Database& database, const Crawl& crawl)
    : database_(database),
      crawl_(crawl.id),
      documents_(database),
      insert_(database, "INSERT INTO visits(crawl, task, document, record) VALUES (?, ?, ?, ?)"),
      select_(database, "SELECT document, record FROM visits WHERE id = ? AND task = ?"),
      earlier_(rows_of(crawl.id)) {
  const std::vector<Crawl> finished = finished_crawls(database);
  if (!finished.empty() && finished[0].parser == crawl.parser)
    last_crawl_ = rows_of(finished[0].id);
}

VisitLog::Rows VisitLog::rows_of(int64_t crawl) const {
  Rows rows;
  Statement visits =
      database_.query("SELECT task, id FROM visits WHERE crawl = ? ORDER BY id", crawl);
  while (visits.next()) rows[hash_bytes(visits.bytes(0))] = visits.integer(1);
  return rows;
}

std::optional<LoggedVisit> VisitLog::load(const Rows& rows, const Task& task) {
  if (rows.empty()) return std::nullopt;
  const std::string key = key_of(task);
  const auto row = rows.find(hash_bytes(key));
  if (row == rows.end() || !select_.with(row->second, key).next()) return std::nullopt;
  LoggedVisit logged{decode<Visit>(select_.bytes(1)), static_cast<uint32_t>(select_.integer(0))};
  select_.reset();
  return logged;
}

std::optional<LoggedVisit> VisitLog::take_earlier(const Task& task) {
  std::optional<LoggedVisit> logged = load(earlier_, task);
  if (logged) earlier_.erase(hash_bytes(key_of(task)));
  return logged;
}

std::optional<LoggedVisit> VisitLog::last_crawl(const Task& task) {
  return load(last_crawl_, task);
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
  insert_.run(crawl_, key_of(visit.task), document, Blob{encode(visit)});
  return {std::move(visit), document};
}

Outline VisitLog::outline(uint32_t document) {
  return decode<Outline>(documents_.outline(document));
}

void VisitLog::commit_if_due() {
  if (batch_ && batch_age_.seconds() >= kBatchSeconds) commit();
}

void VisitLog::commit() {
  if (batch_) batch_->commit();
  batch_.reset();
}

}  // namespace sitepath
