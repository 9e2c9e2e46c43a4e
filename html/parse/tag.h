// Numbers for the names of elements, so that the rules compare integers. `"nav"_tag` is worked out
// by the compiler, which refuses a name that is not in the list.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "base/id.h"

namespace sitepath {

using Tag = Id<struct TagTag>;

// The elements of HTML, and the few of SVG and MathML that bear on parsing or on words, in
// alphabetical order. A tag is a position in this list.
// clang-format off
inline constexpr auto kTagNames = std::to_array<std::string_view>({
    "", "a", "abbr", "acronym", "address", "annotation-xml", "applet", "area", "article",
    "aside", "audio", "b", "base", "basefont", "bdi", "bdo", "bgsound", "big", "blink",
    "blockquote", "body", "br", "button", "canvas", "caption", "center", "cite", "code", "col",
    "colgroup", "data", "datalist", "dd", "del", "desc", "details", "dfn", "dialog", "dir",
    "div", "dl", "dt", "em", "embed", "fieldset", "figcaption", "figure", "font", "footer",
    "foreignobject", "form", "frame", "frameset", "h1", "h2", "h3", "h4", "h5", "h6", "head",
    "header", "hgroup", "hr", "html", "i", "iframe", "image", "img", "input", "ins", "isindex",
    "kbd", "keygen", "label", "legend", "li", "link", "listing", "main", "malignmark", "map",
    "mark", "marquee", "math", "menu", "menuitem", "meta", "meter", "mglyph", "mi", "mn", "mo",
    "ms", "mtext", "multicol", "nav", "nextid", "nobr", "noembed", "noframes", "noscript",
    "object", "ol", "optgroup", "option", "output", "p", "param", "plaintext", "pre",
    "progress", "q", "rb", "rp", "rt", "rtc", "ruby", "s", "samp", "script", "search",
    "section", "select", "small", "source", "spacer", "span", "strike", "strong", "style",
    "sub", "summary", "sup", "svg", "table", "tbody", "td", "template", "text", "textarea",
    "tfoot", "th", "thead", "time", "title", "tr", "track", "tt", "u", "ul", "var", "video",
    "wbr", "xmp"});
// clang-format on
static_assert(std::is_sorted(kTagNames.begin(), kTagNames.end()));

// The tag of every name that is not in the list, such as that of a custom element.
constexpr Tag kUnknownTag(0);

// A hash table of the tags, at most a seventh full. A free slot holds kUnknownTag.
constexpr size_t kTagSlots = 1024;
constexpr size_t first_slot_of(std::string_view name) {
  const auto byte = [name](size_t at) { return size_t{static_cast<uint8_t>(name[at])}; };
  return (((byte(0) * 31 + byte(name.size() / 2)) * 31 + byte(name.size() - 1)) * 5 + name.size()) %
         kTagSlots;
}
inline constexpr auto kTagsBySlot = [] {
  std::array<uint8_t, kTagSlots> slots{};
  for (size_t tag = 1; tag < kTagNames.size(); ++tag) {
    size_t slot = first_slot_of(kTagNames[tag]);
    while (slots[slot] != kUnknownTag) slot = (slot + 1) % kTagSlots;
    slots[slot] = static_cast<uint8_t>(tag);
  }
  return slots;
}();

// The name must be in lower case.
constexpr Tag tag_named(std::string_view name) {
  if (name.empty()) return kUnknownTag;
  for (size_t slot = first_slot_of(name);; slot = (slot + 1) % kTagSlots) {
    const Tag tag(kTagsBySlot[slot]);
    // Names are so short that a call of memcmp would take longer than this loop.
    if (tag == kUnknownTag ||
        std::ranges::equal(kTagNames[tag], name, [](char a, char b) { return a == b; }))
      return tag;
  }
}

consteval Tag operator""_tag(const char* name, size_t size) {
  const Tag tag = tag_named({name, size});
  if (tag == kUnknownTag) throw "there is no such tag";
  return tag;
}

class TagSet {
 public:
  consteval TagSet(std::initializer_list<const char*> names) {
    for (const std::string_view name : names)
      members_[operator""_tag(name.data(), name.size())] = true;
  }

  constexpr bool contains(Tag tag) const { return members_[tag]; }

 private:
  std::array<bool, kTagNames.size()> members_{};
};

inline constexpr TagSet kHeadingTags = {"h1", "h2", "h3", "h4", "h5", "h6"};

}  // namespace sitepath
