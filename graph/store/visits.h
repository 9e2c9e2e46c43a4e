// The rows that record what a crawl has fetched. What a record means is up to the crawler.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>

#include "graph/store/documents.h"

namespace sitepath {

struct VisitRow {
  StoredRecord record;
  uint32_t document;  // 0 if the visit gave none.
};

// The rows that one crawl had when this was made. It holds only a hash of each key, so that a
// million visits take little memory.
class StoredVisits {
 public:
  StoredVisits(const Database& database, int64_t crawl);

  // False if find() would give nothing. It does not use the database.
  bool may_have(std::string_view key) const;
  // The last row that was added under this key.
  std::optional<VisitRow> find(std::string_view key);
  // Makes find() pass the key by from now on.
  void forget(std::string_view key);

 private:
  Statement select_;
  std::unordered_map<uint64_t, int64_t> rows_;
};

class VisitAppender {
 public:
  VisitAppender(const Database& database, int64_t crawl);

  // The record must be of the present version.
  void add(std::string_view key, std::string_view record, uint32_t document);

 private:
  int64_t crawl_;
  Statement insert_;
};

}  // namespace sitepath
