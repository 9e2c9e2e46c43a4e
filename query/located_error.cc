#include "query/located_error.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"

namespace sitepath {

void LocatedError::throw_in(std::string_view text) const {
  constexpr size_t kContext = 70;
  const std::string_view head = text.substr(0, offset_);
  const std::string_view before = head.substr(head.rfind('\n') + 1);
  std::string_view after = text.substr(head.size());
  after = utf8_prefix(after.substr(0, after.find('\n')), kContext);

  const size_t hidden =
      before.size() > kContext ? utf8_prefix(before, before.size() - kContext).size() : 0;
  const std::string shown = (hidden > 0 ? "..." : "") + printable(before.substr(hidden));
  const auto lines = std::ranges::count(head, '\n');
  const std::string message =
      fmt::format("{}column {}: {}\n  {}{}\n  {}^",
                  lines > 0 ? fmt::format("line {}, ", lines + 1) : "", display_width(before) + 1,
                  what(), shown, printable(after), std::string(display_width(shown), ' '));
  if (is_not_recorded_) throw NotRecorded("{}", message);
  throw InputError("{}", message);
}

}  // namespace sitepath
