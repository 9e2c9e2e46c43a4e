#include "graph/store/documents.h"

#include "base/compression.h"
#include "base/words.h"
#include "graph/store/format_1.h"

namespace sitepath {
namespace {

std::optional<StoredRecord> read_record(Statement& select, uint32_t id) {
  if (!select.with(id).next()) return std::nullopt;
  StoredRecord record{decompress(select.bytes(0)), static_cast<int>(select.integer(1))};
  select.reset();
  return record;
}

}  // namespace

PackedDocument PackedDocument::pack(std::string_view outline, const PageText& text,
                                    std::string_view references, std::string_view ids) {
  return {compress_quickly(outline), compress_quickly(encode(text)), folded_words(text.title),
          folded_words(text.body),   compress_quickly(references),   compress_quickly(ids)};
}

DocumentStore::DocumentStore(const Database& database)
    : database_(database),
      insert_(database, "INSERT INTO documents(id, outline, text, version) VALUES (?, ?, ?, ?)"),
      insert_references_(database, "INSERT INTO document_references VALUES (?, ?, ?, ?)"),
      index_(database, "INSERT INTO words(rowid, title, body) VALUES (?, ?, ?)"),
      select_outline_(database, "SELECT outline, version FROM documents WHERE id = ?"),
      select_references_(database, "SELECT refs, version FROM document_references WHERE id = ?"),
      select_ids_(database, "SELECT ids, version FROM document_references WHERE id = ?") {}

void DocumentStore::add(const PackedDocument& document, uint32_t id) {
  insert_.run(id, Blob{document.outline}, Blob{document.text}, kRecordVersion);
  insert_references_.run(id, kRecordVersion, Blob{document.references}, Blob{document.ids});
  index_.run(id, document.title_words, document.body_words);
}

StoredRecord DocumentStore::outline(uint32_t id) {
  std::optional<StoredRecord> record = read_record(select_outline_, id);
  if (!record) database_.fail_damaged("a page is missing");
  return std::move(*record);
}

StoredRecord DocumentStore::references(uint32_t id) {
  return read_later_part(select_references_, id);
}

StoredRecord DocumentStore::ids(uint32_t id) { return read_later_part(select_ids_, id); }

StoredRecord DocumentStore::read_later_part(Statement& select, uint32_t id) {
  if (std::optional<StoredRecord> record = read_record(select, id)) return std::move(*record);
  if (outline(id).version > 1) database_.fail_damaged("the references of a page are missing");
  return {"", 1};
}

uint32_t last_document_id(const Database& database) {
  return static_cast<uint32_t>(database.integer("SELECT max(id) FROM documents"));
}

PageText load_page_text(const Database& database, uint32_t id) {
  Statement row =
      database.query(is_format_1(database) ? "SELECT text, 1 FROM documents WHERE id = ?"
                                           : "SELECT text, version FROM documents WHERE id = ?",
                     id);
  if (!row.next()) database.fail_damaged("a page is missing");
  return decode<PageText>(decompress(row.bytes(0)), static_cast<int>(row.integer(1)));
}

uint32_t document_of_page(const Database& database, int64_t crawl, PageId page) {
  return static_cast<uint32_t>(
      database.integer("SELECT document FROM page_rows WHERE crawl = ? AND id = ?", crawl, page));
}

std::vector<uint32_t> documents_matching(const Database& database, std::string_view expression) {
  std::vector<uint32_t> documents;
  Statement rows = database.query("SELECT rowid FROM words WHERE words MATCH ?", expression);
  while (rows.next()) documents.push_back(static_cast<uint32_t>(rows.integer(0)));
  return documents;
}

std::vector<ScoredDocument> score_documents(const Database& database, std::string_view expression) {
  std::vector<ScoredDocument> documents;
  Statement rows = database.query(
      "SELECT rowid, -bm25(words, 10.0, 1.0) FROM words WHERE words MATCH ?", expression);
  while (rows.next()) documents.push_back({static_cast<uint32_t>(rows.integer(0)), rows.real(1)});
  return documents;
}

void delete_unused_documents(const Database& database) {
  std::vector<uint32_t> unused;
  Statement rows = database.query(
      "SELECT id FROM documents EXCEPT SELECT document FROM page_rows EXCEPT SELECT document FROM "
      "visits ORDER BY 1");
  while (rows.next()) unused.push_back(static_cast<uint32_t>(rows.integer(0)));
  // The index keeps no copy of the words, so it must be told which ones to forget.
  Statement forget(database,
                   "INSERT INTO words(words, rowid, title, body) VALUES ('delete', ?, ?, ?)");
  Statement remove(database, "DELETE FROM documents WHERE id = ?");
  Statement remove_references(database, "DELETE FROM document_references WHERE id = ?");
  for (const uint32_t id : unused) {
    const PageText text = load_page_text(database, id);
    forget.run(id, folded_words(text.title), folded_words(text.body));
    remove.run(id);
    remove_references.run(id);
  }
}

}  // namespace sitepath
