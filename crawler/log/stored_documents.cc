#include "crawler/log/stored_documents.h"

#include "base/codec.h"

namespace sitepath {

Outline StoredDocuments::outline(uint32_t document) {
  const StoredRecord record = store_.outline(document);
  auto outline = decode<Outline>(record.bytes, record.version);
  outline.values.note("description", outline.description_in_version_2);
  outline.values.note("lang", outline.language_in_version_2);
  return outline;
}

PageReferences StoredDocuments::references(uint32_t document) {
  const StoredRecord record = store_.references(document);
  return record.bytes.empty() ? PageReferences()
                              : decode<PageReferences>(record.bytes, record.version);
}

}  // namespace sitepath
