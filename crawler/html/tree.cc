#include "crawler/html/tree.h"

#include <unistd.h>

#include <vector>

namespace sitepath {
namespace {

// Most pages fit in this, and reusing it spares them the page faults of fresh memory.
std::vector<std::byte>& first_block() {
  static std::vector<std::byte> block(size_t{4} << 20);
  return block;
}

}  // namespace

HtmlTree::HtmlTree(std::string_view html, size_t memory_limit)
    : arena_(first_block().data(), first_block().size()), memory_left_(memory_limit) {
  GumboOptions options = kGumboDefaultOptions;
  options.allocator = allocate;
  options.deallocator = [](void*, void*) {};
  options.userdata = this;
  options.max_errors = 0;
  output_ = gumbo_parse_with_options(&options, html.empty() ? "" : html.data(), html.size());
}

void* HtmlTree::allocate(void* tree, size_t size) {
  auto& self = *static_cast<HtmlTree*>(tree);
  // gumbo cannot be unwound, and does not check for null.
  if (size > self.memory_left_) _exit(kOutOfMemoryStatus);
  self.memory_left_ -= size;
  return self.arena_.allocate(size, alignof(void*));
}

const GumboAttribute* find_attribute(const GumboElement& element, std::string_view name) {
  for (unsigned i = 0; i < element.attributes.length; ++i) {
    const auto* candidate = static_cast<const GumboAttribute*>(element.attributes.data[i]);
    if (candidate->name[0] == name[0] && candidate->name == name) return candidate;
  }
  return nullptr;
}

std::string_view attribute(const GumboElement& element, std::string_view name) {
  const GumboAttribute* found = find_attribute(element, name);
  return found == nullptr ? "" : found->value;
}

std::string_view tag_name(const GumboElement& element) {
  if (element.tag != GUMBO_TAG_UNKNOWN) return gumbo_normalized_tagname(element.tag);
  const std::string_view source(element.original_tag.data, element.original_tag.length);
  return source.empty() ? source : source.substr(1, source.find_first_of(" \t\r\n/>") - 1);
}

}  // namespace sitepath
