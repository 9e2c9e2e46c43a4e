// How any part of the streaming reader gives up on a page.
#pragma once

#include <exception>

namespace sitepath {

class Unsure : public std::exception {
 public:
  // `reason` names what the page holds, and must be a literal.
  explicit Unsure(const char* reason) : reason_(reason) {}

  const char* what() const noexcept override { return reason_; }

 private:
  const char* reason_;
};

}  // namespace sitepath
