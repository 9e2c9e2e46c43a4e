// Parsed pages and their rows in the word index. A document is written once and shared by every
// crawl in which its page is unchanged.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "graph/ids.h"
#include "graph/store/database.h"

namespace sitepath {

// What a reader sees. Blocks of the body are parted by line breaks.
struct PageText {
  std::string title;
  std::string body;

  static auto fields(auto& self) { return std::tie(self.title, self.body); }
};

// A document ready to store. Packing is the costly part, and the parser processes do it.
struct PackedDocument {
  std::string outline;  // The crawler's own record of the page.
  std::string text;
  std::string title_words;
  std::string body_words;
  std::string references;  // Two more records of the crawler, which it needs only at the end.
  std::string ids;

  static PackedDocument pack(std::string_view outline, const PageText& text,
                             std::string_view references = "", std::string_view ids = "");
  static auto fields(auto& self) {
    return std::tuple(std::tie(self.outline, self.text, self.title_words, self.body_words),
                      since<2>(self.references, self.ids));
  }
};

// The bytes of a record, with the version in which base/codec.h wrote them.
struct StoredRecord {
  std::string bytes;
  int version;
};

class DocumentStore {
 public:
  explicit DocumentStore(const Database& database);

  // The id must be greater than last_document_id().
  void add(const PackedDocument& document, uint32_t id);
  StoredRecord outline(uint32_t id);
  // The bytes of these two are empty in a document of format 1.
  StoredRecord references(uint32_t id);
  StoredRecord ids(uint32_t id);

 private:
  StoredRecord read_later_part(Statement& select, uint32_t id);

  const Database& database_;
  Statement insert_;
  Statement insert_references_;
  Statement index_;
  Statement select_outline_;
  Statement select_references_;
  Statement select_ids_;
};

// 0 if there is no document.
uint32_t last_document_id(const Database& database);

PageText load_page_text(const Database& database, uint32_t id);

// The document of a parsed page.
uint32_t document_of_page(const Database& database, int64_t crawl, PageId page);

struct ScoredDocument {
  uint32_t document;
  double score;  // BM25, with the title weighted above the body. Higher is better.
};

// The documents, of all kept crawls, that match an FTS5 expression.
std::vector<uint32_t> documents_matching(const Database& database, std::string_view expression);
std::vector<ScoredDocument> score_documents(const Database& database, std::string_view expression);

// Deletes those to which no kept crawl refers.
void delete_unused_documents(const Database& database);

}  // namespace sitepath
