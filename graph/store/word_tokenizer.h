// FTS5's "ascii" tokenizer, made faster. That one finds the end of each word byte by byte, and
// copies it to make it lower case. Ours gives the same tokens, so the file does not depend on it,
// and any other program reads the index with SQLite's own.
#pragma once

struct sqlite3;

namespace sitepath {

// It must be called before the connection first uses the word index. If it fails, SQLite's serves.
void use_fast_tokenizer(sqlite3* connection);

}  // namespace sitepath
