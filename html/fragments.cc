#include "html/fragments.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/unicode.h"
#include "graph/percent.h"

namespace sitepath {

std::string_view wanted_id(std::string_view fragment) {
  if (fragment.empty()) return "";
  const std::string_view id = fragment.substr(0, fragment.find(":~:")).substr(1);
  constexpr size_t kLongestSpellingOfTop = 9;
  const bool is_top = id.size() <= kLongestSpellingOfTop && to_lower(percent_decode(id)) == "top";
  return is_top || id.starts_with('/') || id.starts_with('!') ? "" : id;
}

IdSet::IdSet(std::string_view ids) {
  for (const std::string_view id : split(ids, '\0')) hashes_.push_back(hash_bytes(id));
  std::ranges::sort(hashes_);
}

bool IdSet::has(std::string_view id) const {
  if (std::ranges::binary_search(hashes_, hash_bytes(id))) return true;
  return id.find('%') != std::string_view::npos &&
         std::ranges::binary_search(hashes_, hash_bytes(to_valid_utf8(percent_decode(id))));
}

}  // namespace sitepath
