// The syntax tree of the query language (docs/query-language.md). An `offset` is the place of a
// node in the query's text, for error messages.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/names.h"
#include "graph/fields.h"

namespace sitepath {

enum class Operator {
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kLike,
  kRegex
};
constexpr Names<Operator, 8> kOperators{{{Operator::kEqual, "="},
                                         {Operator::kNotEqual, "!="},
                                         {Operator::kLess, "<"},
                                         {Operator::kLessOrEqual, "<="},
                                         {Operator::kGreater, ">"},
                                         {Operator::kGreaterOrEqual, ">="},
                                         {Operator::kLike, "like"},
                                         {Operator::kRegex, "~"}}};

// A test on one link.
struct Test {
  enum class Kind { kName, kText, kUrl, kUnder, kNot, kAnd, kOr };

  Kind kind = Kind::kName;
  std::string value;  // The name, what the text or url is compared with, or the page of `under`.
  Operator op = Operator::kEqual;
  std::vector<Test> parts;
  size_t offset = 0;

  static Test name(std::string label) { return {.value = std::move(label)}; }
  static Test under(std::string url) { return {.kind = Kind::kUnder, .value = std::move(url)}; }
  static Test negation(Test test) { return {.kind = Kind::kNot, .parts = {std::move(test)}}; }
  // The only part, if there is just one.
  static Test joined(Kind kind, std::vector<Test> parts) {
    return parts.size() == 1 ? std::move(parts[0]) : Test{.kind = kind, .parts = std::move(parts)};
  }
  // Whether it looks at the link itself, and not at its labels.
  bool is_comparison() const {
    return kind == Kind::kText || kind == Kind::kUrl || kind == Kind::kUnder;
  }
};

struct Path {
  enum class Kind {
    kEmpty,
    kAnyLink,
    kAnyRun,
    kTest,
    kVariable,
    kNot,
    kInverse,
    kSequence,
    kChoice,
    kRepeat
  };
  static constexpr uint32_t kUnbounded = std::numeric_limits<uint32_t>::max();

  Kind kind = Kind::kEmpty;
  Test test;
  std::string variable;
  std::vector<Path> parts;
  uint32_t least = 0;
  uint32_t most = 0;
  size_t offset = 0;

  static Path step(Test test) { return {.kind = Kind::kTest, .test = std::move(test)}; }
  static Path around(Kind kind, Path inner) { return {.kind = kind, .parts = {std::move(inner)}}; }
  static Path repeat(Path inner, uint32_t least, uint32_t most) {
    return {.kind = Kind::kRepeat, .parts = {std::move(inner)}, .least = least, .most = most};
  }
  // The only part, if there is just one.
  static Path joined(Kind kind, std::vector<Path> parts) {
    return parts.size() == 1 ? std::move(parts[0]) : Path{.kind = kind, .parts = std::move(parts)};
  }

  // Whether a node of this kind occurs in the path.
  bool uses(Kind wanted) const {
    for (const Path& part : parts) {
      if (part.uses(wanted)) return true;
    }
    return kind == wanted;
  }
};

// A path with the test that each of its steps must also pass.
struct ViaPath {
  Path path;
  std::optional<Test> via;
};

struct Words {
  enum class Kind { kPhrase, kNot, kAnd, kOr };

  Kind kind = Kind::kPhrase;
  std::string phrase;
  std::vector<Words> parts;
  size_t offset = 0;
};

struct Source {
  enum class Kind { kRoots, kPage, kVariable };

  Kind kind = Kind::kRoots;
  std::string name;
  size_t offset = 0;
};

struct FieldComparison {
  const Field* field = nullptr;
  Operator op = Operator::kEqual;
  std::variant<std::monostate, int64_t, double, std::string> value;  // null, a number or a text
  size_t offset = 0;
};

// What a count is compared with.
struct CountTest {
  Operator op = Operator::kEqual;
  int64_t number = 0;
};

struct Condition {
  enum class Kind { kPath, kMatches, kField, kNot, kCount };

  Kind kind = Kind::kPath;
  std::string variable;  // Of a count, the one that is counted.
  ViaPath route;
  Source source;
  Words words;
  FieldComparison comparison;
  std::vector<Condition> inner;  // Those of a `not` or a count.
  CountTest count_test;
};

struct Item {
  enum class Kind {
    kValue,
    kGroupCount,  // count(p)
    kRowCount,    // count(p where ...)
  };

  std::string variable;          // With its '$', if it is a label variable.
  const Field* field = nullptr;  // Null for the page or the text itself.
  size_t offset = 0;
  Kind kind = Kind::kValue;
  std::vector<Condition> inner;  // Those of a kRowCount.
};

struct OrderKey {
  Item item;
  bool is_descending = false;
};

struct Query {
  std::vector<Item> items;
  std::vector<Query> subquery;  // One query in place of the items, or none.
  std::vector<Condition> conditions;
  bool is_short = false;  // It was written as a path by itself.
  std::vector<OrderKey> order;
  std::optional<uint64_t> limit;
};

// One path and variable of an index template.
struct TemplatePart {
  enum class Kind : uint8_t { kConstant, kAnyPath, kAnyLink };

  Kind kind = Kind::kConstant;
  Path path;
  std::string variable;
};

}  // namespace sitepath
