// An error at a place in a query. Code that sees only the syntax tree throws it with an offset;
// the caller that holds the text turns it into a message that points there.
#pragma once

#include <string_view>

#include "base/error.h"

namespace sitepath {

class LocatedError : public InputError {
 public:
  template <class... Args>
  LocatedError(size_t offset, fmt::format_string<Args...> message, Args&&... args)
      : InputError(message, std::forward<Args>(args)...), offset_(offset) {}

  // The error of a crawl that lacks what the query needs at this place.
  LocatedError(size_t offset, const NotRecorded& cause)
      : InputError("{}", cause.what()), offset_(offset), is_not_recorded_(true) {}

  // Throws an InputError, or NotRecorded again, with the line of `text` and a caret under the
  // place.
  [[noreturn]] void throw_in(std::string_view text) const;

 private:
  size_t offset_;
  bool is_not_recorded_ = false;
};

template <class Work>
auto pointing_into(std::string_view text, const Work& work) {
  try {
    return work();
  } catch (const LocatedError& error) {
    error.throw_in(text);
  }
}

}  // namespace sitepath
