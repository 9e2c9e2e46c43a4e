#include "query/lexer.h"

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/error.h"
#include "base/unicode.h"
#include "query/located_error.h"

namespace sitepath {
namespace {

constexpr size_t kLongestQuery = 100'000;

// The length of the letter, digit or '_' at `position`, or 0.
size_t name_character(std::string_view text, size_t position) {
  if (position >= text.size()) return 0;
  if (is_ascii(text[position]))
    return is_alphanumeric(text[position]) || text[position] == '_' ? 1 : 0;
  size_t end = position;
  return is_word_character(next_character(text, end)) ? end - position : 0;
}

size_t name_end(std::string_view text, size_t start) {
  size_t end = start;
  for (size_t next = start; name_character(text, next) > 0; next = text.find_first_not_of('-', end))
    end = next + name_character(text, next);
  return end;
}

// A backslash escapes the quote and itself. Before anything else it stays, as patterns need.
std::string read_quoted(std::string_view text, size_t& position) {
  const size_t start = position;
  const char quote = text[position++];
  std::string content;
  for (; position < text.size(); ++position) {
    if (text[position] == quote) {
      ++position;
      return content;
    }
    const std::string_view next = text.substr(position + 1, 1);
    if (text[position] == '\\' && (next == "\\" || next.starts_with(quote))) ++position;
    content += text[position];
  }
  throw LocatedError(start, "this {} is never closed", quote);
}

Token read_token(std::string_view text, size_t& position) {
  const size_t start = position;
  const char first = text[start];
  if (first == '"' || first == '\'')
    return {Token::Kind::kString, read_quoted(text, position), start};
  if (first == '`') return {Token::Kind::kQuotedName, read_quoted(text, position), start};
  position = name_end(text, start);
  if (position > start)
    return {Token::Kind::kName, std::string(text.substr(start, position - start)), start};
  for (const std::string_view symbol : {"<path>", "<link>", "!=", "<=", ">="}) {
    if (!text.substr(start).starts_with(symbol)) continue;
    position += symbol.size();
    return {Token::Kind::kSymbol, std::string(symbol), start};
  }
  const char32_t character = next_character(text, position);
  const std::string symbol(text.substr(start, position - start));
  if (std::string_view(".,|&!^$*+?(){}[]=<>~-").find(first) != std::string_view::npos)
    return {Token::Kind::kSymbol, symbol, start};
  const bool curly_quote = character >= U'‘' && character <= U'‟';
  throw LocatedError(start, "unexpected character '{}'{}", printable(symbol),
                     curly_quote ? "; use straight quotes"
                     : first == '/'
                         ? "; the steps of a path are joined by '.', and a URL goes in quotes"
                         : "");
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  if (text.size() > kLongestQuery)
    throw InputError("the query is longer than the limit of {} bytes", kLongestQuery);
  if (const size_t valid = valid_utf8_length(text); valid < text.size())
    throw LocatedError(valid, "this is not UTF-8 text");
  std::vector<Token> tokens;
  for (size_t position = 0;
       (position = text.find_first_not_of(kSpaces, position)) != std::string_view::npos;) {
    note_work();
    tokens.push_back(read_token(text, position));
  }
  tokens.push_back({Token::Kind::kEnd, "", text.size()});
  return tokens;
}

bool is_plain_name(std::string_view name) {
  return !name.empty() && name != "_" && name_end(name, 0) == name.size();
}

}  // namespace sitepath
