#include "query/parser.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "query/ground.h"
#include "query/link_test.h"
#include "query/located_error.h"
#include "query/path_parser.h"

namespace sitepath {
namespace {

constexpr size_t kMostConditions = 200;
constexpr size_t kMostTemplateParts = 16;

class Parser : public PathParser {
 public:
  using PathParser::PathParser;

  Query query() {
    const Nesting nesting(*this);
    const Token& second = peek(1);
    const bool starts_item =
        second.is("(") || second.is("$") || (second.is_name() && !second.is("via"));
    if (!peek().is("select") || !starts_item) return short_query();
    take();
    Query query;
    if (accept("(")) {
      const size_t offset = peek().offset;
      const Query& inner = query.subquery.emplace_back(this->query());
      if (!inner.order.empty() || inner.limit)
        throw LocatedError(
            offset,
            "a subquery has no order or limit of its own; put them at the end of the whole query");
      expect(")");
    } else {
      if (peek().is("where") && !peek(1).is("where")) fail("a variable to select");
      query.items = list(",", [this] { return item(); });
    }
    expect("where");
    query.conditions = conditions();
    order_and_limit(query);
    return query;
  }

  // A path where no query will do.
  ViaPath lone_path() {
    const size_t start = peek().offset;
    ViaPath route = via_path();
    const bool is_select = route.path.kind == Path::Kind::kTest &&
                           route.path.test.value == "select" && peek().kind != Token::Kind::kEnd;
    if (is_select || peek().is("order") || peek().is("limit"))
      throw LocatedError(
          is_select ? start : peek().offset,
          "only a path can stand here, and no query with select, count, order by or limit");
    return route;
  }

  ViaPath via_path() {
    Path steps = path();
    return {std::move(steps), via()};
  }

  std::vector<TemplatePart> index_template() {
    std::vector<TemplatePart> parts;
    do {
      if (parts.size() == kMostTemplateParts)
        throw LocatedError(peek().offset, "a template has at most {} variables",
                           kMostTemplateParts);
      TemplatePart part;
      if (accept("<path>")) {
        part.kind = TemplatePart::Kind::kAnyPath;
      } else if (accept("<link>")) {
        part.kind = TemplatePart::Kind::kAnyLink;
      } else {
        part.path = path();
      }
      const size_t offset = peek().offset;
      part.variable = name("a variable after the path, as in '<path> x'");
      for (const TemplatePart& earlier : parts) {
        if (earlier.variable == part.variable)
          throw LocatedError(offset, "the variables of a template must differ");
      }
      parts.push_back(std::move(part));
    } while (peek().kind != Token::Kind::kEnd);
    return parts;
  }

 private:
  Query short_query() {
    if (peek().kind == Token::Kind::kName && to_lower(peek().text) == "select" &&
        !peek().is("select") && peek(1).is_name()) {
      throw LocatedError(peek().offset, "keywords are written in lower case");
    }
    ViaPath route = via_path();
    if (peek().is(".") && peek(2).is("in")) {
      throw LocatedError(peek().offset, "a condition goes after 'select {} where'",
                         printable(peek(1).text));
    }
    Query query{.items = {{.variable = "p"}},
                .conditions = {{.variable = "p", .route = std::move(route)}},
                .is_short = true};
    order_and_limit(query);
    return query;
  }

  // Nothing else can follow the conditions, so these words are free to be names elsewhere.
  void order_and_limit(Query& query) {
    if (accept("order")) {
      expect("by");
      query.order = list(",", [this] {
        OrderKey key{item()};
        key.is_descending = !accept("asc") && accept("desc");
        return key;
      });
      if (query.order.size() > kMostConditions)
        throw LocatedError(peek().offset, "an order has at most {} keys", kMostConditions);
    }
    if (accept("limit")) query.limit = number();
    if (query.limit && peek().is("order"))
      throw LocatedError(peek().offset, "'order by' goes before 'limit'");
  }

  std::string variable() {
    if (peek().is("DB") || peek().text.starts_with('$')) fail("a variable");
    return name("a variable");
  }

  const Field* field() {
    std::vector<std::string> known;
    for (const Field& each : all_fields()) {
      if (accept(each.name)) return &each;
      known.emplace_back(each.name);
    }
    throw LocatedError(peek().offset, "'{}' is not a field ({}){}", peek().text, join(known, ", "),
                       suggestion(peek().text, known));
  }

  std::string any_variable() { return accept("$") ? "$" + name("a name after '$'") : variable(); }

  // No name can be followed by a bracket, so `count` is free to be one.
  bool is_at_count() const { return peek().is("count") && peek(1).is("("); }

  Item count() {
    const Nesting nesting(*this);
    Item item{.offset = take().offset, .kind = Item::Kind::kGroupCount};
    take();
    if (peek().is("*")) fail("the variable whose values to count, as in count(p)");
    item.variable = any_variable();
    if (accept("where")) {
      item.kind = Item::Kind::kRowCount;
      item.inner = conditions();
    }
    if (peek().is(".") && item.inner.empty())
      fail("')' or 'where', since only a variable can be counted");
    expect(")");
    return item;
  }

  Item item() {
    if (is_at_count()) return count();
    Item item{.offset = peek().offset};
    item.variable = any_variable();
    if (!item.variable.starts_with('$') && accept(".")) item.field = field();
    return item;
  }

  Condition count_condition() {
    Item counted = count();
    if (counted.inner.empty())
      throw LocatedError(
          counted.offset,
          "a count in a condition has conditions of its own, as in count(q where _.q in p) > 2");
    const Operator op = operator_at(0).value_or(Operator::kLike);
    if (op == Operator::kLike || op == Operator::kRegex)
      fail("a comparison of the count with a number");
    take();
    return {.kind = Condition::Kind::kCount,
            .variable = counted.variable,
            .inner = std::move(counted.inner),
            .count_test = {op, accept("-") ? -number() : number()}};
  }

  std::vector<Condition> conditions() {
    std::vector<Condition> all = list(",", [this] { return condition(); });
    if (peek().is("and")) fail("',' between conditions");
    return all;
  }

  Condition condition() {
    const Nesting nesting(*this);
    if (++conditions_ > kMostConditions)
      throw LocatedError(peek().offset, "a query has at most {} conditions", kMostConditions);
    Condition condition;
    if (peek().is("not") && peek(1).is("(")) {
      take();
      take();
      condition = {.kind = Condition::Kind::kNot, .inner = conditions()};
      expect(")");
    } else if (is_at_count()) {
      condition = count_condition();
    } else if (peek(1).is("matches")) {
      condition = {.kind = Condition::Kind::kMatches, .variable = variable()};
      take();
      condition.words = simple_words();
    } else if (peek(1).is(".") && operator_at(3)) {
      condition = {.kind = Condition::Kind::kField, .variable = variable()};
      take();
      condition.comparison = comparison();
    } else {
      if (!peek(1).is("in")) {
        condition.route.path = path();
        if (!accept(".")) fail("'.', a variable and 'in' after the path, as in 'PATH.p in DB'");
      }
      condition.variable = variable();
      expect("in");
      condition.source = source();
      condition.route.via = via();
    }
    return condition;
  }

  Source source() {
    const size_t offset = peek().offset;
    if (accept("DB")) return {Source::Kind::kRoots, "", offset};
    if (!peek().is("page") || !peek(1).is("(")) {
      if (!peek().is_name()) fail("DB, a variable or page(\"URL\")");
      return {Source::Kind::kVariable, variable(), offset};
    }
    take();
    take();
    Source page{Source::Kind::kPage, string(), offset};
    expect(")");
    return page;
  }

  FieldComparison comparison() {
    FieldComparison comparison{.field = field(), .op = operator_at(0).value_or(Operator::kEqual)};
    const size_t op_offset = take().offset;
    comparison.offset = peek().offset;
    const bool equality = comparison.op == Operator::kEqual || comparison.op == Operator::kNotEqual;
    if (equality && accept("null")) return comparison;
    if (comparison.field->holds_text()) {
      comparison.value = string();
    } else if (comparison.op == Operator::kLike || comparison.op == Operator::kRegex) {
      throw LocatedError(op_offset, "{} is a number, and cannot be matched with a pattern",
                         comparison.field->name);
    } else if (comparison.field->type == FieldType::kFraction) {
      comparison.value = accept("-") ? -fraction() : fraction();
    } else if (comparison.field->type == FieldType::kTruth &&
               (peek().is("true") || peek().is("false"))) {
      comparison.value = int64_t{take().is("true") ? 1 : 0};
    } else {
      comparison.value = accept("-") ? -number() : number();
    }
    return comparison;
  }

  // The lexer knows no fractions, since "2020.01" is also a path of two labels. So "2.5e-4" comes
  // as the tokens "2", "." and "5e-4", with nothing between them.
  double fraction() {
    std::string text = peek().text;
    const bool has_point = peek(1).is(".") && peek(2).kind == Token::Kind::kName &&
                           peek(2).offset == peek().offset + text.size() + 1;
    if (has_point) text += "." + peek(2).text;
    const std::optional<double> value = parse_decimal(text);
    if (peek().kind != Token::Kind::kName || !is_digit(text[0]) || !value)
      fail("a number, such as 0.001");
    for (int tokens = has_point ? 3 : 1; tokens > 0; --tokens) take();
    return *value;
  }

  static Words joined(Words::Kind kind, std::vector<Words> parts) {
    return parts.size() == 1 ? std::move(parts[0]) : Words{.kind = kind, .parts = std::move(parts)};
  }

  Words words() {
    return joined(Words::Kind::kOr, list("or", [this] {
                    std::vector<Words> parts;
                    // `"a" not "b"` reads as `"a" and not "b"`.
                    do {
                      parts.push_back(simple_words());
                    } while (accept("and") || peek().is("not"));
                    return joined(Words::Kind::kAnd, std::move(parts));
                  }));
  }

  Words simple_words() {
    const Nesting nesting(*this);
    if (accept("not")) return {.kind = Words::Kind::kNot, .parts = {simple_words()}};
    const size_t offset = peek().offset;
    if (!accept("(")) return {.phrase = string(), .offset = offset};
    Words inner = words();
    expect(")");
    return inner;
  }

  size_t conditions_ = 0;
};

template <class Rule>
auto parse_all(std::string_view text, Rule rule) {
  return pointing_into(text, [&] {
    Parser parser(text);
    auto tree = (parser.*rule)();
    parser.expect_end();
    return tree;
  });
}

}  // namespace

Query parse_query(std::string_view text) { return parse_all(text, &Parser::query); }
ViaPath parse_path(std::string_view text) { return parse_all(text, &Parser::lone_path); }
Test parse_test(std::string_view text) { return parse_all(text, &Parser::test); }

Test parse_checked_test(std::string_view text) {
  Test test = parse_test(text);
  std::vector<Test> comparisons;
  collect_comparisons(test, comparisons);
  for (const Test& comparison : comparisons) {
    if (comparison.kind != Test::Kind::kUnder)
      pointing_into(text, [&] { return TextComparison(comparison); });
  }
  return test;
}

std::optional<Test> parse_optional_test(std::string_view text) {
  return text.empty() ? std::nullopt : std::optional(parse_test(text));
}

ClassSet via_classes(std::string_view text, const Alphabet& alphabet) {
  return pointing_into(text, [&] {
    const Ground ground = ground_of(parse_optional_test(text), alphabet);
    if (!ground.test) return ground.classes;
    const LinkTest test(*ground.test, alphabet);
    if (!test.is_exact())
      throw std::logic_error(fmt::format("the label classes are not split by {}", text));
    return test.may_pass() & ground.classes;
  });
}

std::vector<TemplatePart> parse_template(std::string_view text) {
  return parse_all(text, &Parser::index_template);
}

}  // namespace sitepath
