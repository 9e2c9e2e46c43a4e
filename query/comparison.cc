#include "query/comparison.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/error.h"
#include "base/unicode.h"
#include "graph/percent.h"
#include "graph/url.h"
#include "query/located_error.h"

namespace sitepath {
namespace {

template <class T>
bool holds(Operator op, const T& left, const T& right) {
  switch (op) {
    case Operator::kEqual:
      return left == right;
    case Operator::kNotEqual:
      return left != right;
    case Operator::kLess:
      return left < right;
    case Operator::kLessOrEqual:
      return left <= right;
    case Operator::kGreater:
      return left > right;
    default:
      return left >= right;
  }
}

// Also in the forms that patterns take: `^https?://`, `http*://`.
bool starts_with_scheme(std::string_view value) {
  if (value.starts_with('^')) value.remove_prefix(1);
  const std::string_view scheme = value.substr(0, value.find(':'));
  return scheme.size() < value.size() && !scheme.empty() && is_letter(scheme[0]) &&
         std::ranges::all_of(scheme, [](char c) {
           return is_alphanumeric(c) || std::string_view("+-.?*").find(c) != std::string_view::npos;
         });
}

}  // namespace

bool passes(const CountTest& test, size_t count) {
  return holds(test.op, static_cast<int64_t>(count), test.number);
}

TextComparison::TextComparison(Subject subject, Operator op, const std::string& value,
                               size_t offset)
    : op_(op), value_(subject == Subject::kLinkText ? fold_case(value) : value) {
  if (subject == Subject::kUrl) {
    from_path_ = !starts_with_scheme(value);
    decodes_ = percent_encode(value) != value;
  }
  try {
    if (op == Operator::kLike) pattern_ = Pattern::glob(value_, subject == Subject::kUrl);
    if (op == Operator::kRegex) pattern_ = Pattern::regex(value, subject == Subject::kLinkText);
  } catch (const InputError& error) {
    throw LocatedError(offset, "{}", error.what());
  }
}

TextComparison::TextComparison(const Test& comparison)
    : TextComparison(comparison.kind == Test::Kind::kText ? Subject::kLinkText : Subject::kUrl,
                     comparison.op, comparison.value, comparison.offset) {}

bool TextComparison::passes(std::string_view text) const {
  if (from_path_) text = path_and_query_of(text);
  if (decodes_ && text != value_) return passes_as_written(percent_decode(text));
  return passes_as_written(text);
}

bool TextComparison::passes_as_written(std::string_view text) const {
  return pattern_ ? pattern_->matches(text) : holds<std::string_view>(op_, text, value_);
}

FieldTest::FieldTest(const FieldComparison& comparison) : comparison_(comparison) {
  if (const auto* text = std::get_if<std::string>(&comparison.value)) {
    text_.emplace(comparison.field->type == FieldType::kAddress ? TextComparison::Subject::kUrl
                                                                : TextComparison::Subject::kOther,
                  comparison.op, *text, comparison.offset);
  }
}

bool FieldTest::passes(const FieldReader& fields, PageId page) const {
  const Value value = fields.of(page, *comparison_.field);
  const bool is_null = std::holds_alternative<Null>(value);
  if (std::holds_alternative<Null>(comparison_.value))
    return is_null == (comparison_.op == Operator::kEqual);

  if (text_) return text_->passes(is_null ? "" : std::get<std::string_view>(value));
  if (is_null) return false;
  if (const auto* fraction = std::get_if<double>(&value))
    return holds(comparison_.op, *fraction, std::get<double>(comparison_.value));
  const auto* truth = std::get_if<bool>(&value);
  const int64_t number = truth != nullptr ? static_cast<int64_t>(*truth) : std::get<int64_t>(value);
  return holds(comparison_.op, number, std::get<int64_t>(comparison_.value));
}

}  // namespace sitepath
