#include "crawler/explore/stored_documents.h"

#include "base/codec.h"

namespace sitepath {

Outline StoredDocuments::outline(uint32_t document) {
  const StoredRecord record = store_.outline(document);
  return decode<Outline>(record.bytes, record.version);
}

PageReferences StoredDocuments::references(uint32_t document) {
  const StoredRecord record = store_.references(document);
  return record.bytes.empty() ? PageReferences()
                              : decode<PageReferences>(record.bytes, record.version);
}

}  // namespace sitepath
