// Reads a sitemap in any of its forms: a URL set, an index, a text list, RSS or Atom, each perhaps
// gzipped. The form is told from the bytes, since names and types are often wrong.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

// The protocol's own limit, after decompression.
constexpr size_t kSitemapBytes = size_t{50} << 20;

struct Sitemap {
  std::vector<std::string> pages;  // Normalised URLs.
  std::vector<uint32_t> lines;     // One for each page.
  std::vector<std::string> sitemaps;
  std::string fault;     // Why reading stopped early. What came before is kept.
  bool is_page = false;  // Many sites answer every unknown address with an HTML page.
};

Sitemap parse_sitemap(std::string_view bytes, std::string_view url);

}  // namespace sitepath
