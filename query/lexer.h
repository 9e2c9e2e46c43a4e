// Splits a query into tokens. Keywords are ordinary names: the parser knows them by their place,
// so that a site may have a label called `text` or `in`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

struct Token {
  enum class Kind { kName, kQuotedName, kString, kSymbol, kEnd };

  Kind kind;
  std::string text;  // Without quotes and escapes.
  size_t offset;

  // Whether it is this symbol or keyword.
  bool is(std::string_view word) const {
    return (kind == Kind::kName || kind == Kind::kSymbol) && text == word;
  }
  bool is_name() const { return (kind == Kind::kName && text != "_") || kind == Kind::kQuotedName; }
};

// Ends with a kEnd token. Throws LocatedError.
std::vector<Token> tokenize(std::string_view text);

// Whether the name needs no backticks.
bool is_plain_name(std::string_view name);

}  // namespace sitepath
