#include "graph/store/word_tokenizer.h"

#include <sqlite3.h>

#include <string>

#include "base/ascii.h"
#include "base/byte_runs.h"

namespace sitepath {
namespace {

using TokenTaker = int (*)(void* context, int flags, const char* token, int size, int begin,
                           int end);

// Our table gives it no options, and it has no state. FTS5 only needs a pointer that is not null.
int create_tokenizer(void*, const char**, int option_count, Fts5Tokenizer** tokenizer) {
  static char nothing = 0;
  *tokenizer = reinterpret_cast<Fts5Tokenizer*>(&nothing);
  return option_count == 0 ? SQLITE_OK : SQLITE_ERROR;
}

int tokenize(Fts5Tokenizer*, void* context, int, const char* bytes, int size, TokenTaker take) {
  std::string_view text(bytes, size);
  // The words that we index are in lower case already.
  std::string lower;
  if (first_where(text, 0, [](char c) { return is_upper(c); }) < text.size())
    text = lower = to_lower(text);
  int code = SQLITE_OK;
  const auto visit = [&](size_t begin, size_t end) {
    if (code == SQLITE_OK)
      code = take(context, 0, &text[begin], static_cast<int>(end - begin), static_cast<int>(begin),
                  static_cast<int>(end));
  };
  for_each_run(text, visit, [](char c) { return is_letter_or_digit(c) == is_ascii(c); });
  return code == SQLITE_DONE ? SQLITE_OK : code;
}

}  // namespace

void use_fast_tokenizer(sqlite3* connection) {
  fts5_api* fts5 = nullptr;
  sqlite3_stmt* select = nullptr;
  if (sqlite3_prepare_v2(connection, "SELECT fts5(?)", -1, &select, nullptr) != SQLITE_OK) return;
  sqlite3_bind_pointer(select, 1, &fts5, "fts5_api_ptr", nullptr);
  sqlite3_step(select);
  sqlite3_finalize(select);
  fts5_tokenizer methods{create_tokenizer, [](Fts5Tokenizer*) {}, tokenize};
  if (fts5 != nullptr) fts5->xCreateTokenizer(fts5, "ascii", nullptr, &methods, nullptr);
}

}  // namespace sitepath
