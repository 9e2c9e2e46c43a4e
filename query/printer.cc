#include "query/printer.h"

#include <fmt/core.h>

#include <array>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/sorted.h"
#include "query/lexer.h"

namespace sitepath {
namespace {

// How tightly an operator binds. One that binds less tightly than its place needs brackets.
using Precedence = int;
constexpr Precedence kChoice = 0;
constexpr Precedence kSequence = 1;
constexpr Precedence kRepeat = 2;
constexpr Precedence kAtom = 3;

std::string quoted(std::string_view text, char quote) {
  std::string result(1, quote);
  for (size_t i = 0; i < text.size(); ++i) {
    const char next = i + 1 < text.size() ? text[i + 1] : quote;
    if (text[i] == quote || (text[i] == '\\' && (next == quote || next == '\\'))) result += '\\';
    result += text[i];
  }
  return result + quote;
}

std::string bracketed(bool needed, const std::string& text) {
  return needed ? "(" + text + ")" : text;
}

template <class Node, class Print>
std::string print_all(const std::vector<Node>& nodes, std::string_view separator,
                      const Print& print_one) {
  std::vector<std::string> texts;
  texts.reserve(nodes.size());
  for (const Node& node : nodes) texts.push_back(print_one(node));
  return join(texts, separator);
}

template <class Node>
std::string print_list(const std::vector<Node>& nodes) {
  return print_all(nodes, ", ", [](const Node& node) { return print(node); });
}

std::string print_variable(std::string_view name) {
  return name.starts_with('$') ? "$" + print_name(name.substr(1)) : print_name(name);
}

bool is_bare(const Test& test) {
  return test.kind == Test::Kind::kName ||
         (test.kind == Test::Kind::kText && test.op == Operator::kEqual);
}

std::string print_at(const Test& test, Precedence place) {
  note_work();
  const auto parts = [&](std::string_view separator, Precedence own) {
    return bracketed(place > own, print_all(test.parts, separator,
                                            [&](const Test& part) { return print_at(part, own); }));
  };
  switch (test.kind) {
    case Test::Kind::kName:
      return print_name(test.value);
    case Test::Kind::kUnder:
      return "under " + print_string(test.value);
    case Test::Kind::kNot:
      return "!" + print_at(test.parts[0], kAtom);
    case Test::Kind::kAnd:
      return parts(" & ", kSequence);
    case Test::Kind::kOr:
      return parts(" | ", kChoice);
    default:
      if (is_bare(test)) return print_string(test.value);
      return bracketed(place == kAtom,
                       fmt::format("{} {} {}", test.kind == Test::Kind::kText ? "text" : "url",
                                   name_in(kOperators, test.op), print_string(test.value)));
  }
}

std::string print_bounds(uint32_t least, uint32_t most) {
  if (most == Path::kUnbounded)
    return least == 0 ? "*" : least == 1 ? "+" : fmt::format("{{{},}}", least);
  if (least == 0 && most == 1) return "?";
  return least == most ? fmt::format("{{{}}}", least) : fmt::format("{{{},{}}}", least, most);
}

std::string print_at(const Path& path, Precedence place) {
  note_work();
  const auto parts = [&](std::string_view separator, Precedence own) {
    return bracketed(place > own, print_all(path.parts, separator,
                                            [&](const Path& part) { return print_at(part, own); }));
  };
  switch (path.kind) {
    case Path::Kind::kEmpty:
      return "()";
    case Path::Kind::kAnyLink:
      return "_";
    case Path::Kind::kAnyRun:
      return "*";
    case Path::Kind::kVariable:
      return print_variable(path.variable);
    case Path::Kind::kNot:
      return "!" + print_at(path.parts[0], kAtom);
    case Path::Kind::kInverse:
      return "^" + print_at(path.parts[0], kAtom);
    case Path::Kind::kSequence:
      return parts(".", kSequence);
    case Path::Kind::kChoice:
      return parts(" | ", kChoice);
    case Path::Kind::kRepeat:
      return bracketed(place > kRepeat,
                       print_at(path.parts[0], kAtom) + print_bounds(path.least, path.most));
    case Path::Kind::kTest:
      break;
  }
  return is_bare(path.test) ? print(path.test) : "[" + print(path.test) + "]";
}

std::string print_at(const Words& words, Precedence place) {
  if (words.kind == Words::Kind::kPhrase) return print_string(words.phrase);
  if (words.kind == Words::Kind::kNot)
    return bracketed(place == kAtom, "not " + print_at(words.parts[0], kRepeat));
  const Precedence own = words.kind == Words::Kind::kAnd ? kSequence : kChoice;
  return bracketed(place > own, print_all(words.parts, own == kSequence ? " and " : " or ",
                                          [&](const Words& part) { return print_at(part, own); }));
}

std::string print_via(const std::optional<Test>& via) { return via ? " via " + print(*via) : ""; }

std::string print_source(const Source& source) {
  if (source.kind == Source::Kind::kRoots) return "DB";
  return source.kind == Source::Kind::kPage ? "page(" + print_string(source.name) + ")"
                                            : print_name(source.name);
}

std::string print_comparison(const FieldComparison& comparison) {
  std::string value = "null";
  if (const auto* text = std::get_if<std::string>(&comparison.value)) value = print_string(*text);
  if (const auto* fraction = std::get_if<double>(&comparison.value))
    value = fmt::format("{}", *fraction);
  if (const auto* number = std::get_if<int64_t>(&comparison.value)) {
    const bool truth =
        comparison.field->type == FieldType::kTruth && (*number == 0 || *number == 1);
    value = truth ? fmt::format("{}", *number == 1) : std::to_string(*number);
  }
  return fmt::format("{} {} {}", comparison.field->name, name_in(kOperators, comparison.op), value);
}

}  // namespace

std::string print_name(std::string_view name) {
  const bool keyword =
      contains(std::array{"DB", "in", "like", "matches", "select", "via", "where"}, name);
  return is_plain_name(name) && !keyword ? std::string(name) : quoted(name, '`');
}

std::string print_string(std::string_view text) { return quoted(text, '"'); }
std::string print(const Test& test) { return print_at(test, kChoice); }
std::string print(const Path& path) { return print_at(path, kChoice); }
std::string print(const ViaPath& route) { return print(route.path) + print_via(route.via); }
std::string print(const Words& words) { return print_at(words, kAtom); }

std::string print(const Condition& condition) {
  const std::string variable = print_name(condition.variable);
  switch (condition.kind) {
    case Condition::Kind::kNot:
      return "not (" + print_list(condition.inner) + ")";
    case Condition::Kind::kCount:
      return fmt::format("count({} where {}) {} {}", print_variable(condition.variable),
                         print_list(condition.inner), name_in(kOperators, condition.count_test.op),
                         condition.count_test.number);
    case Condition::Kind::kMatches:
      return variable + " matches " + print(condition.words);
    case Condition::Kind::kField:
      return variable + "." + print_comparison(condition.comparison);
    case Condition::Kind::kPath:
      break;
  }
  const Path& path = condition.route.path;
  return fmt::format("{}{} in {}{}",
                     path.kind == Path::Kind::kEmpty ? "" : print_at(path, kSequence) + ".",
                     variable, print_source(condition.source), print_via(condition.route.via));
}

std::string print(const Item& item) {
  if (item.kind != Item::Kind::kValue)
    return fmt::format("count({}{})", print_variable(item.variable),
                       item.inner.empty() ? "" : " where " + print_list(item.inner));
  return print_variable(item.variable) +
         (item.field != nullptr ? fmt::format(".{}", item.field->name) : "");
}

std::string print(const Query& query) {
  std::string text = fmt::format(
      "select {} where {}",
      query.subquery.empty() ? print_list(query.items) : "(" + print(query.subquery[0]) + ")",
      print_list(query.conditions));
  if (!query.order.empty())
    text += " order by " + print_all(query.order, ", ", [](const OrderKey& key) {
              return print(key.item) + (key.is_descending ? " desc" : "");
            });
  return query.limit ? fmt::format("{} limit {}", text, *query.limit) : text;
}

std::string print(const std::vector<TemplatePart>& parts) {
  return print_all(parts, " ", [](const TemplatePart& part) {
    const char* placeholder = part.kind == TemplatePart::Kind::kAnyPath ? "<path>" : "<link>";
    return (part.kind == TemplatePart::Kind::kConstant ? print(part.path) : placeholder) + " " +
           print_name(part.variable);
  });
}

}  // namespace sitepath
