// Reads the crawler's records of parsed pages back from the database.
#pragma once

#include <cstdint>
#include <string>

#include "graph/store/documents.h"
#include "html/outline.h"
#include "html/references.h"

namespace sitepath {

class StoredDocuments {
 public:
  explicit StoredDocuments(const Database& database) : store_(database) {}

  Outline outline(uint32_t document);
  // These two are empty for a document of format 1.
  PageReferences references(uint32_t document);
  std::string ids(uint32_t document) { return store_.ids(document).bytes; }

 private:
  DocumentStore store_;
};

}  // namespace sitepath
