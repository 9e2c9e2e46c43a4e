// The stack of open elements, which is all that the streaming reader keeps of the tree. Each push
// and pop is an event.
//
// The standard also keeps a list of formatting elements, such as <b> and <a>, and opens again those
// that were closed by anything but their own end tag. Here such a closing throws Unsure. Every
// element of that list is therefore on the stack, and the list is not needed.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "html/parse/events.h"
#include "html/stream/tokenizer.h"

namespace sitepath {

// The standard's insertion modes. Where nothing is moved out of a table, the innermost element
// decides the mode.
enum class InsertionMode : uint8_t {
  kBeforeBody,
  kBody,
  kTable,
  kTableBody,
  kRow,
  kCell,
  kCaption,
  kColumnGroup,
  kSelect
};

// Bits for the kinds of element that end a search down the stack.
enum Trait : uint16_t {
  kIsSpecial = 1 << 0,
  kBoundsScope = 1 << 1,
  kBoundsListScope = 1 << 2,
  kBoundsButtonScope = 1 << 3,
  kBoundsTableScope = 1 << 4,
  kBoundsItem = 1 << 5,  // A new <li> inside it does not end one that is outside it.
  kIsMarker = 1 << 6,    // No formatting reaches into it or out of it, as with a cell.
  kIsFormatting = 1 << 7,
  kHoldsHtml = 1 << 8,  // An element of SVG or MathML in which start tags are read as HTML.
};

constexpr TagSet kFormattingTags = {"a",    "b", "big",   "code",   "em",     "font", "i",
                                    "nobr", "s", "small", "strike", "strong", "tt",   "u"};

struct OpenElement {
  Tag tag;  // It is kUnknownTag for all of SVG and MathML, so that no rule for HTML applies.
  std::string_view written_name;
  Namespace space;
  InsertionMode mode;
  uint16_t traits;
};

// Any function that opens or closes may throw Unsure.
class OpenElements {
 public:
  explicit OpenElements(HtmlEvents& events) : events_(events) {}

  size_t size() const { return stack_.size(); }
  const OpenElement& operator[](size_t depth) const { return stack_[depth]; }
  const OpenElement& top() const { return stack_.back(); }
  bool has(Tag tag) const { return counts_[tag] > 0; }

  // The depth of the innermost element with this tag, unless one with the trait `bound` is nearer.
  std::optional<size_t> find(Tag tag, Trait bound) const {
    if (!has(tag)) return std::nullopt;
    return find_if([tag](const OpenElement& element) { return element.tag == tag; }, bound);
  }
  template <class Test>
  std::optional<size_t> find_if(const Test& is_wanted, Trait bound) const {
    for (size_t depth = size(); depth-- > 0;) {
      if (is_wanted(stack_[depth])) return depth;
      if ((stack_[depth].traits & bound) != 0) break;
    }
    return std::nullopt;
  }

  void open(const HtmlToken& start_tag);
  void open_foreign(const HtmlToken& start_tag, Namespace space, uint16_t traits);
  // For an element that the source only implies.
  void open_implied(Tag tag, size_t position);
  // For an element that has no contents.
  void add_empty(const HtmlToken& start_tag);
  void add_text(const HtmlToken& text);

  void close_top();
  // Closes the element at this depth, and all that are inside it.
  void close_from(size_t depth);
  // At the end of the page nothing could be opened again, so this never throws Unsure.
  void abandon_from(size_t depth);

 private:
  void push(const Element& element, std::string_view written_name, uint16_t traits);
  void flush_text();

  HtmlEvents& events_;
  std::vector<OpenElement> stack_;
  std::array<uint16_t, kTagNames.size()> counts_{};  // Of the open elements, by tag.
  // The text since the last event. It lies in the page if it can, and otherwise in the buffer.
  std::string_view text_;
  size_t text_position_ = 0;
  std::string text_buffer_;
};

}  // namespace sitepath
