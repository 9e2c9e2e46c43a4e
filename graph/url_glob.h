// A pattern for URLs, as a job writes it. One without a scheme is matched with the path and query.
#pragma once

#include <string>
#include <string_view>

#include "base/pattern.h"

namespace sitepath {

class UrlGlob {
 public:
  explicit UrlGlob(const std::string& glob);

  bool matches(std::string_view url) const;

 private:
  bool from_path_;
  Pattern pattern_;
};

}  // namespace sitepath
