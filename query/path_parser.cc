#include "query/path_parser.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "base/unicode.h"
#include "query/located_error.h"

namespace sitepath {
namespace {

constexpr int kDeepestNesting = 100;
constexpr int64_t kMostRepeats = 10'000;

}  // namespace

void PathParser::Nesting::deepen() {
  if (++parser_.depth_ > kDeepestNesting) {
    throw LocatedError(parser_.peek().offset,
                       "the query is nested deeper than the limit of {} levels", kDeepestNesting);
  }
}

bool PathParser::accept(std::string_view word) {
  if (!peek().is(word)) return false;
  ++next_;
  return true;
}

void PathParser::expect(std::string_view word) {
  if (!accept(word)) fail(fmt::format("'{}'", word));
}

void PathParser::expect_end() const {
  if (peek().kind == Token::Kind::kEnd) return;
  const bool after_star = next_ > 0 && tokens_[next_ - 1].is("*") && peek().is_name();
  fail(after_star ? "'.' between the steps of a path" : "the end of the query");
}

void PathParser::fail(std::string_view expected) const {
  const Token& found = peek();
  if (found.kind == Token::Kind::kEnd)
    throw LocatedError(found.offset, "expected {}, but the query ends here", expected);
  throw LocatedError(found.offset, "expected {}, but found '{}'", expected,
                     printable(utf8_prefix(found.text, 40)));
}

std::string PathParser::name(std::string_view expected) {
  if (!peek().is_name()) fail(expected);
  return take().text;
}

std::string PathParser::string() {
  if (peek().kind != Token::Kind::kString) fail("a string in quotes");
  return take().text;
}

int64_t PathParser::number() {
  const std::optional<int64_t> value = parse_integer(peek().text);
  if (peek().kind != Token::Kind::kName || !value) fail("a whole number");
  take();
  return *value;
}

std::optional<Operator> PathParser::operator_at(size_t ahead) const {
  for (const Named<Operator>& each : kOperators) {
    if (peek(ahead).is(each.name)) return each.value;
  }
  return std::nullopt;
}

Path PathParser::path() {
  return Path::joined(Path::Kind::kChoice, list("|", [this] { return sequence(); }));
}

Path PathParser::sequence() {
  std::vector<Path> parts;
  do {
    parts.push_back(repeat());
  } while (!peek(2).is("in") && accept("."));
  return Path::joined(Path::Kind::kSequence, std::move(parts));
}

Path PathParser::repeat() {
  Nesting nesting(*this);
  Path path = atom();
  while (peek().is("*") || peek().is("+") || peek().is("?") || peek().is("{")) {
    nesting.deepen();
    const Token& symbol = take();
    path = Path::repeat(std::move(path), symbol.is("+") ? 1 : 0,
                        symbol.is("?") ? 1 : Path::kUnbounded);
    path.offset = symbol.offset;
    if (symbol.is("{")) bounds(path);
  }
  return path;
}

void PathParser::bounds(Path& repeat) {
  const int64_t least = number();
  const bool range = accept(",");
  const bool unbounded = range && peek().is("}");
  const int64_t most = range && !unbounded ? number() : least;
  expect("}");
  if (most < least)
    throw LocatedError(repeat.offset, "the upper bound {} is below the lower bound {}", most,
                       least);
  if (most > kMostRepeats)
    throw LocatedError(repeat.offset, "{} repeats are more than the limit of {}", most,
                       kMostRepeats);
  repeat.least = static_cast<uint32_t>(least);
  repeat.most = unbounded ? Path::kUnbounded : static_cast<uint32_t>(most);
}

Path PathParser::atom() {
  const size_t offset = peek().offset;
  Path atom;
  if (accept("_")) {
    atom.kind = Path::Kind::kAnyLink;
  } else if (accept("*")) {
    atom.kind = Path::Kind::kAnyRun;
  } else if (peek().is("!") || peek().is("^")) {
    const Nesting nesting(*this);
    const Path::Kind kind = take().is("!") ? Path::Kind::kNot : Path::Kind::kInverse;
    atom = Path::around(kind, this->atom());
  } else if (accept("$")) {
    atom = {.kind = Path::Kind::kVariable, .variable = "$" + name("a name after '$'")};
  } else if (accept("[")) {
    atom = Path::step(test());
    expect("]");
  } else if (accept("(")) {
    if (!peek().is(")")) atom = path();
    expect(")");
  } else if (is_at_under()) {
    atom = Path::step(simple_test());
  } else if (peek().kind == Token::Kind::kString) {
    atom = Path::step({.kind = Test::Kind::kText, .value = string(), .offset = offset});
  } else {
    atom = Path::step({.value = name("a step of a path: a label, a \"link text\", _, *, [ or ("),
                       .offset = offset});
  }
  atom.offset = offset;
  return atom;
}

std::optional<Test> PathParser::via() {
  return accept("via") ? std::optional(test()) : std::nullopt;
}

Test PathParser::test() {
  return Test::joined(Test::Kind::kOr, list("|", [this] {
                        return Test::joined(Test::Kind::kAnd,
                                            list("&", [this] { return simple_test(); }));
                      }));
}

Test PathParser::simple_test() {
  const Nesting nesting(*this);
  const size_t offset = peek().offset;
  if (accept("!")) return Test::negation(simple_test());
  if (accept("(")) {
    Test inner = test();
    expect(")");
    return inner;
  }
  if (peek().kind == Token::Kind::kString)
    return {.kind = Test::Kind::kText, .value = string(), .offset = offset};
  if (is_at_under()) {
    take();
    const size_t page_offset = peek().offset;
    return {.kind = Test::Kind::kUnder, .value = string(), .offset = page_offset};
  }
  const std::optional<Operator> op = operator_at(1);
  if (!op)
    return {.value = name("a test: a label, a \"link text\", or a comparison on text or url"),
            .offset = offset};
  if (!peek().is("text") && !peek().is("url")) fail("'text' or 'url' before a comparison");
  const Test::Kind kind = take().is("text") ? Test::Kind::kText : Test::Kind::kUrl;
  take();
  const size_t value_offset = peek().offset;
  return {.kind = kind, .value = string(), .op = *op, .offset = value_offset};
}

}  // namespace sitepath
