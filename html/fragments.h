// Which fragments lead somewhere in a page, by the HTML standard's steps for "the indicated part".
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace sitepath {

// What a fragment, given with its '#', asks the page to have. It is empty if any page will do: for
// "#", "#top", a text directive by itself, and the routes "#/..." and "#!...", which scripts read.
std::string_view wanted_id(std::string_view fragment);

// The ids of one page. Only their hashes are kept.
class IdSet {
 public:
  // `ids` is as in ParsedPage.
  explicit IdSet(std::string_view ids);

  // `id` comes from wanted_id(). Browsers try it as it is, and then percent-decoded.
  bool has(std::string_view id) const;

 private:
  std::vector<uint64_t> hashes_;
};

}  // namespace sitepath
