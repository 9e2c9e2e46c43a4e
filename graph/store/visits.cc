#include "graph/store/visits.h"

#include "base/codec.h"
#include "base/compression.h"

namespace sitepath {

StoredVisits::StoredVisits(const Database& database, int64_t crawl)
    : select_(database, "SELECT record, version, document FROM visits WHERE id = ? AND task = ?") {
  Statement visits =
      database.query("SELECT task, id FROM visits WHERE crawl = ? ORDER BY id", crawl);
  while (visits.next()) rows_[hash_bytes(visits.bytes(0))] = visits.integer(1);
}

bool StoredVisits::may_have(std::string_view key) const { return rows_.contains(hash_bytes(key)); }

std::optional<VisitRow> StoredVisits::find(std::string_view key) {
  const auto found = rows_.find(hash_bytes(key));
  if (found == rows_.end() || !select_.with(found->second, key).next()) return std::nullopt;
  VisitRow row{{select_.text(0), static_cast<int>(select_.integer(1))},
               static_cast<uint32_t>(select_.integer(2))};
  select_.reset();
  return row;
}

void StoredVisits::forget(std::string_view key) { rows_.erase(hash_bytes(key)); }

VisitAppender::VisitAppender(const Database& database, int64_t crawl)
    : crawl_(crawl),
      insert_(database,
              "INSERT INTO visits(crawl, task, document, record, version) VALUES (?, ?, ?, ?, ?)") {
}

void VisitAppender::add(std::string_view key, std::string_view record, uint32_t document) {
  insert_.run(crawl_, key, document, Blob{record}, kRecordVersion);
}

}  // namespace sitepath
