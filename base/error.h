// The ways a command can fail. cli/program.cc maps each to an exit status; any other exception is
// a fault in sitepath.
#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace sitepath {

class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

// The answer is no: the graph does not conform to a schema.
class Refuted : public Error {
 public:
  using Error::Error;
};

// The user can mend it: usage, a query, a configuration, a file.
class InputError : public Error {
 public:
  using Error::Error;
};

// A crawl was made before sitepath recorded what is wanted of it. A rule that meets this is not
// judged.
class NotRecorded : public InputError {
 public:
  using InputError::InputError;
};

// The work could not be finished: site down, disk full, file locked, interrupted.
class Unfinished : public Error {
 public:
  using Error::Error;
};

// A step used up its Budget. Callers that have a fallback catch this.
class BudgetSpent : public Unfinished {
 public:
  using Unfinished::Unfinished;
};

}  // namespace sitepath
