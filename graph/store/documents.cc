#include "graph/store/documents.h"

#include <vector>

#include "base/codec.h"
#include "base/compression.h"
#include "base/words.h"

namespace sitepath {

PackedDocument PackedDocument::pack(std::string_view outline, const PageText& text) {
  return {compress(outline), compress(encode(text)), folded_words(text.title),
          folded_words(text.body)};
}

DocumentStore::DocumentStore(const Database& database)
    : database_(database),
      insert_(database, "INSERT INTO documents(outline, text) VALUES (?, ?)"),
      index_(database, "INSERT INTO words(rowid, title, body) VALUES (?, ?, ?)"),
      select_(database, "SELECT outline FROM documents WHERE id = ?") {}

uint32_t DocumentStore::add(const PackedDocument& document) {
  insert_.run(Blob{document.outline}, Blob{document.text});
  const auto id = static_cast<uint32_t>(database_.last_row());
  index_.run(id, document.title_words, document.body_words);
  return id;
}

std::string DocumentStore::outline(uint32_t id) {
  if (!select_.with(id).next()) database_.fail_damaged("a page is missing");
  std::string bytes = decompress(select_.bytes(0));
  select_.reset();
  return bytes;
}

PageText load_page_text(const Database& database, uint32_t id) {
  Statement row = database.query("SELECT text FROM documents WHERE id = ?", id);
  if (!row.next()) database.fail_damaged("a page is missing");
  return decode<PageText>(decompress(row.bytes(0)));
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
  for (const uint32_t id : unused) {
    const PageText text = load_page_text(database, id);
    forget.run(id, folded_words(text.title), folded_words(text.body));
    remove.run(id);
  }
}

}  // namespace sitepath
