// The comparison operators on link texts, URLs and the fields of pages.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/pattern.h"
#include "query/syntax.h"

namespace sitepath {

bool passes(const CountTest& test, size_t count);

class TextComparison {
 public:
  enum class Subject {
    kLinkText,  // Ignores case. The text given to passes() must be case-folded.
    kUrl,       // From the path on, unless the value starts with a scheme.
    kOther,
  };

  // Throws LocatedError for a bad pattern.
  TextComparison(Subject subject, Operator op, const std::string& value, size_t offset);
  explicit TextComparison(const Test& comparison);

  bool passes(std::string_view text) const;

 private:
  bool passes_as_written(std::string_view text) const;

  Operator op_;
  std::string value_;
  std::optional<Pattern> pattern_;
  bool from_path_ = false;
  bool decodes_ = false;  // The value has characters that a URL holds percent-encoded.
};

// A missing number passes no comparison but `= null`. A missing text also counts as "".
class FieldTest {
 public:
  explicit FieldTest(const FieldComparison& comparison);
  bool passes(const FieldReader& fields, PageId page) const;

 private:
  FieldComparison comparison_;
  std::optional<TextComparison> text_;
};

}  // namespace sitepath
