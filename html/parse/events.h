// What an HTML reader tells the rules for links, regions and words: the page's tree, as the HTML
// standard builds it, in document order. The rules know no reader, and a reader knows no rules.
//
// Every text and view lasts only for the call that gives it, so a reader need not keep a tree. A
// position counts bytes from the start of the UTF-8 text that the reader was given.
#pragma once

#include <cstring>
#include <optional>
#include <span>
#include <string_view>

#include "html/parse/tag.h"

namespace sitepath {

enum class Namespace { kHtml, kSvg, kMathMl };

struct Attribute {
  std::string_view name;   // In lower case. SVG's xlink:href is "href".
  std::string_view value;  // With its character references resolved.
  size_t position;         // Of its name.
};

struct Element {
  Tag tag;
  std::string_view name;  // In lower case.
  Namespace space;
  std::span<const Attribute> attributes;  // Of two with one name, only the first.
  // Where its start tag begins. A misnested <a> or <b> is opened again in each block that it spans,
  // every time with the same position. An element that the source implies has that of what follows.
  size_t position;

  // Null if the element lacks it. The rules ask this a dozen times for each element, and once it is
  // inlined, the comparison with a literal name is one or two instructions.
  [[gnu::always_inline]] const Attribute* lookup(std::string_view attribute_name) const {
    for (const Attribute& each : attributes) {
      if (each.name.size() == attribute_name.size() &&
          std::memcmp(each.name.data(), attribute_name.data(), attribute_name.size()) == 0)
        return &each;
    }
    return nullptr;
  }
  [[gnu::always_inline]] std::optional<std::string_view> find(
      std::string_view attribute_name) const {
    const Attribute* found = lookup(attribute_name);
    return found == nullptr ? std::nullopt : std::optional(found->value);
  }
  // "" if the element lacks it.
  [[gnu::always_inline]] std::string_view attribute(std::string_view attribute_name) const {
    const Attribute* found = lookup(attribute_name);
    return found == nullptr ? "" : found->value;
  }
};

class HtmlEvents {
 public:
  virtual ~HtmlEvents() = default;

  // The contents of a <template> come as its children.
  virtual void open(const Element& element) = 0;
  // All the text between two other events comes as one. Comments are left out, and so may be white
  // space directly inside <html> or <head>.
  virtual void text(std::string_view text, size_t position) = 0;
  // Ends the innermost open element. Every element is closed, also a void or an unfinished one.
  virtual void close() = 0;
};

}  // namespace sitepath
