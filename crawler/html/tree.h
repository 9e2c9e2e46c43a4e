// A page as gumbo parses it. All its memory comes from one arena, so freeing the tree neither
// recurses nor visits it. gumbo can abort and can take quadratic time: use this only in a process
// that may die (parser_process.h).
#pragma once

#include <gumbo.h>

#include <memory_resource>
#include <string_view>

namespace sitepath {

// The process exits with this status when a tree outgrows its memory limit.
constexpr int kOutOfMemoryStatus = 77;

class HtmlTree {
 public:
  // `html` is UTF-8 without a byte-order mark, and must outlive the tree.
  HtmlTree(std::string_view html, size_t memory_limit);

  const GumboNode& root() const { return *output_->root; }

 private:
  static void* allocate(void* tree, size_t size);

  std::pmr::monotonic_buffer_resource arena_;
  size_t memory_left_;
  GumboOutput* output_;
};

// "" if the element lacks it.
std::string_view attribute(const GumboElement& element, std::string_view name);
const GumboAttribute* find_attribute(const GumboElement& element, std::string_view name);

// As written, for an element that gumbo does not know.
std::string_view tag_name(const GumboElement& element);

}  // namespace sitepath
