#include "html/selector.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/error.h"

namespace sitepath {

Selector Selector::parse(std::string_view text) {
  const auto invalid = [&] {
    return InputError(
        "'{}' is not a simple selector such as header, .menu, #nav, div.toc or [role=tablist]",
        text);
  };
  std::string_view rest = trim(text);
  const auto take_name = [&] {
    std::string name(rest.begin(), std::ranges::find_if_not(rest, [](char c) {
                       return is_alphanumeric(c) || !is_ascii(c) || c == '-' || c == '_';
                     }));
    rest.remove_prefix(name.size());
    return name;
  };
  if (rest.empty()) throw invalid();
  Selector selector{.tag = to_lower(take_name())};
  while (!rest.empty()) {
    const char mark = rest[0];
    rest.remove_prefix(1);
    const std::string name = take_name();
    if (name.empty()) throw invalid();
    if (mark == '.' || mark == '#') {
      selector.attributes.push_back({mark == '.' ? "class" : "id", name});
      continue;
    }
    const size_t end = rest.find(']');
    if (mark != '[' || end == std::string_view::npos || (end > 0 && rest[0] != '='))
      throw invalid();
    selector.attributes.push_back({to_lower(name), std::string(trim(rest.substr(0, end), "=\"'"))});
    rest.remove_prefix(end + 1);
  }
  return selector;
}

}  // namespace sitepath
