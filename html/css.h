// Finds the addresses that CSS loads. It tokenizes as CSS Syntax Level 3 says, as far as comments,
// strings, escapes and brackets go, and takes time linear in the text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

struct CssAddress {
  std::string address;  // With its escapes resolved.
  size_t position;
  bool is_import;
};

// Those of url(), src(), @import and image-set(), in a style sheet or a style attribute. Left out
// are those that no browser asks for, as in `@namespace url(...)` and `@supports (...)`. So is a
// relative address in a custom property, since it starts from whichever sheet uses the property.
std::vector<CssAddress> css_addresses(std::string_view css);

// The text of a style sheet as UTF-8, by its byte-order mark, its header or its @charset.
std::string decode_css(std::string_view bytes, std::string_view header_charset);

}  // namespace sitepath
