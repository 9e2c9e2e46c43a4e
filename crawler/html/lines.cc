#include "crawler/html/lines.h"

#include <algorithm>

namespace sitepath {

LineFinder::LineFinder(std::string_view text) {
  constexpr size_t kEnd = std::string_view::npos;
  for (size_t at = text.find('\n'); at != kEnd; at = text.find('\n', at + 1))
    ends_.push_back(static_cast<uint32_t>(at));
  const auto feeds = static_cast<std::ptrdiff_t>(ends_.size());
  for (size_t at = text.find('\r'); at != kEnd; at = text.find('\r', at + 1)) {
    if (!text.substr(at + 1).starts_with('\n')) ends_.push_back(static_cast<uint32_t>(at));
  }
  std::inplace_merge(ends_.begin(), ends_.begin() + feeds, ends_.end());
}

uint32_t LineFinder::line_at(size_t position) const {
  const auto next_end = std::lower_bound(ends_.begin(), ends_.end(), position);
  return static_cast<uint32_t>(next_end - ends_.begin()) + 1;
}

}  // namespace sitepath
