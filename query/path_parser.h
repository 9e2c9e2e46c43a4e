// Recursive descent over the tokens of paths and tests. query/parser.h builds on it.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "query/lexer.h"
#include "query/syntax.h"

namespace sitepath {

class PathParser {
 public:
  explicit PathParser(std::string_view text) : tokens_(tokenize(text)) {}

  // Stops before a closing `.var in`.
  Path path();
  Test test();
  std::optional<Test> via();
  void expect_end() const;

 protected:
  // Bounds the depth of the tree, and so of every recursion over it.
  class Nesting {
   public:
    explicit Nesting(PathParser& parser) : parser_(parser), outer_(parser.depth_) { deepen(); }
    ~Nesting() { parser_.depth_ = outer_; }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    void deepen();

   private:
    PathParser& parser_;
    int outer_;
  };

  const Token& peek(size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  const Token& take() { return tokens_[next_++]; }
  bool accept(std::string_view word);
  void expect(std::string_view word);
  [[noreturn]] void fail(std::string_view expected) const;

  std::string name(std::string_view expected);
  std::string string();
  int64_t number();
  std::optional<Operator> operator_at(size_t ahead) const;

  // `part`, repeated between separators.
  template <class Parse>
  auto list(std::string_view separator, const Parse& part) {
    std::vector<decltype(part())> parts;
    do {
      parts.push_back(part());
    } while (accept(separator));
    return parts;
  }

 private:
  Path sequence();
  Path repeat();
  void bounds(Path& repeat);
  Path atom();
  Test simple_test();
  // No string can follow a label, so `under` is free to be the name of one.
  bool is_at_under() const { return peek().is("under") && peek(1).kind == Token::Kind::kString; }

  std::vector<Token> tokens_;
  size_t next_ = 0;
  int depth_ = 0;
};

}  // namespace sitepath
