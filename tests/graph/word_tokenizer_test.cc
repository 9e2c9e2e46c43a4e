// Our tokenizer, against SQLite's own.
#include "graph/store/word_tokenizer.h"

#include <gmock/gmock.h>
#include <sqlite3.h>

#include <memory>
#include <random>

namespace sitepath {
namespace {

// Each word of the index that holds these texts, with its row and its position.
std::string index_of(const std::vector<std::string>& texts, bool is_fast) {
  sqlite3* opened = nullptr;
  sqlite3_open(":memory:", &opened);
  const std::unique_ptr<sqlite3, decltype(&sqlite3_close)> connection(opened, sqlite3_close);
  if (is_fast) use_fast_tokenizer(opened);
  std::string script =
      "CREATE VIRTUAL TABLE words USING fts5(body, tokenize = 'ascii');"
      "CREATE VIRTUAL TABLE places USING fts5vocab(words, instance);";
  for (const std::string& text : texts) script += "INSERT INTO words VALUES ('" + text + "');";
  script += "SELECT term || ' ' || doc || ' ' || offset FROM places";
  std::string index;
  const auto add_row = [](void* rows, int, char** values, char**) {
    static_cast<std::string*>(rows)->append(values[0]).append("\n");
    return 0;
  };
  EXPECT_EQ(sqlite3_exec(opened, script.c_str(), add_row, &index, nullptr), SQLITE_OK);
  return index;
}

TEST(WordTokenizer, MakesTheSameIndexAsSqlitesOwn) {
  std::mt19937 random(11);
  const std::array pieces{"a", "z", "09", " ", "\u00E9", "\u00A6", "_", "/:@[`{\x7F", "\n", "AZ"};
  std::vector<std::string> texts(300);
  for (size_t i = 0; i < texts.size(); ++i) {
    while (texts[i].size() < i) texts[i] += pieces[random() % (pieces.size() - i % 2)];
  }
  const std::string expected = index_of(texts, false);
  EXPECT_GT(expected.size(), 10'000);
  EXPECT_TRUE(index_of(texts, true) == expected);
}

}  // namespace
}  // namespace sitepath
