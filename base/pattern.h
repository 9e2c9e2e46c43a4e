// Globs and regular expressions, both matched by RE2 in time linear in the text.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace sitepath {

class Pattern {
 public:
  // Matches a whole text. `**` is any run of characters; so is `*`, but not over '/' if
  // `segmented`. Nothing else is special.
  static Pattern glob(std::string_view glob, bool segmented);

  // Matches anywhere in a text. Throws InputError if RE2 rejects the expression.
  static Pattern regex(std::string_view expression, bool ignore_case = false);

  bool matches(std::string_view text) const;

 private:
  // Every match starts with prefix_. Without a regex_, that is all there is to check.
  std::string prefix_;
  std::shared_ptr<const re2::RE2> regex_;
};

}  // namespace sitepath
