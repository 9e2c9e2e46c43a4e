#include "html/stream/open_elements.h"

#include "html/stream/unsure.h"

namespace sitepath {
namespace {

// Some rules search the whole stack for one tag, so this keeps the time linear.
constexpr size_t kDeepestStream = 256;

constexpr auto kTraitsByTag = [] {
  constexpr TagSet kSpecial = {
      "address", "applet",     "area",     "article",    "aside",     "base",     "basefont",
      "bgsound", "blockquote", "body",     "br",         "button",    "caption",  "center",
      "col",     "colgroup",   "dd",       "details",    "dir",       "div",      "dl",
      "dt",      "embed",      "fieldset", "figcaption", "figure",    "footer",   "form",
      "frame",   "frameset",   "h1",       "h2",         "h3",        "h4",       "h5",
      "h6",      "head",       "header",   "hgroup",     "hr",        "html",     "iframe",
      "img",     "input",      "keygen",   "li",         "link",      "listing",  "main",
      "marquee", "menu",       "meta",     "nav",        "noembed",   "noframes", "noscript",
      "object",  "ol",         "p",        "param",      "plaintext", "pre",      "script",
      "search",  "section",    "select",   "source",     "style",     "summary",  "table",
      "tbody",   "td",         "template", "textarea",   "tfoot",     "th",       "thead",
      "title",   "tr",         "track",    "ul",         "wbr",       "xmp"};
  constexpr TagSet kMarkers = {"applet", "caption", "marquee", "object", "td", "template", "th"};
  constexpr TagSet kTableBounds = {"html", "table", "template"};
  constexpr TagSet kSeenThrough = {"address", "div", "p"};
  std::array<uint16_t, kTagNames.size()> all{};
  for (size_t i = 0; i < all.size(); ++i) {
    const Tag tag(i);
    const bool bounds_scope = kMarkers.contains(tag) || kTableBounds.contains(tag);
    if (kSpecial.contains(tag)) all[i] |= kIsSpecial;
    if (kSpecial.contains(tag) && !kSeenThrough.contains(tag)) all[i] |= kBoundsItem;
    if (bounds_scope) all[i] |= kBoundsScope;
    if (bounds_scope || tag == "ol"_tag || tag == "ul"_tag) all[i] |= kBoundsListScope;
    if (bounds_scope || tag == "button"_tag) all[i] |= kBoundsButtonScope;
    if (kTableBounds.contains(tag)) all[i] |= kBoundsTableScope;
    if (kMarkers.contains(tag)) all[i] |= kIsMarker;
    if (kFormattingTags.contains(tag)) all[i] |= kIsFormatting;
  }
  return all;
}();

InsertionMode mode_inside(Tag tag, InsertionMode outside) {
  switch (tag) {
    case "body"_tag:
    case "template"_tag:
      return InsertionMode::kBody;
    case "table"_tag:
      return InsertionMode::kTable;
    case "tbody"_tag:
    case "tfoot"_tag:
    case "thead"_tag:
      return InsertionMode::kTableBody;
    case "tr"_tag:
      return InsertionMode::kRow;
    case "td"_tag:
    case "th"_tag:
      return InsertionMode::kCell;
    case "caption"_tag:
      return InsertionMode::kCaption;
    case "colgroup"_tag:
      return InsertionMode::kColumnGroup;
    case "select"_tag:
      return InsertionMode::kSelect;
    default:
      return outside;
  }
}

Element element_of(const HtmlToken& start_tag, Namespace space) {
  return {start_tag.tag, start_tag.text, space, start_tag.attributes, start_tag.position};
}

}  // namespace

void OpenElements::open(const HtmlToken& start_tag) {
  push(element_of(start_tag, Namespace::kHtml), start_tag.written_name,
       kTraitsByTag[start_tag.tag]);
}

void OpenElements::open_foreign(const HtmlToken& start_tag, Namespace space, uint16_t traits) {
  push(element_of(start_tag, space), start_tag.written_name, traits);
}

void OpenElements::open_implied(Tag tag, size_t position) {
  push({tag, kTagNames[tag], Namespace::kHtml, {}, position}, kTagNames[tag], kTraitsByTag[tag]);
}

void OpenElements::add_empty(const HtmlToken& start_tag) {
  flush_text();
  events_.open(element_of(start_tag, Namespace::kHtml));
  events_.close();
}

void OpenElements::push(const Element& element, std::string_view written_name, uint16_t traits) {
  if (size() == kDeepestStream) throw Unsure("very deep nesting");
  flush_text();
  const Tag tag = element.space == Namespace::kHtml ? element.tag : kUnknownTag;
  const InsertionMode outside = stack_.empty() ? InsertionMode::kBeforeBody : top().mode;
  stack_.push_back({tag, written_name, element.space, mode_inside(tag, outside), traits});
  ++counts_[tag];
  events_.open(element);
}

void OpenElements::add_text(const HtmlToken& text) {
  if (text_.empty()) {
    text_position_ = text.position;
    if (text.is_in_page) {
      text_ = text.text;
      return;
    }
    text_buffer_.clear();
  } else if (text_.data() != text_buffer_.data()) {
    text_buffer_ = text_;
  }
  text_ = text_buffer_.append(text.text);
}

void OpenElements::flush_text() {
  if (text_.empty()) return;
  events_.text(text_, text_position_);
  text_ = {};
}

void OpenElements::close_top() {
  flush_text();
  --counts_[top().tag];
  stack_.pop_back();
  events_.close();
}

// A marker takes the formatting inside it off the standard's list as it closes. It stays on that
// list itself if it is closed by the end of something else.
void OpenElements::close_from(size_t depth) {
  const bool is_marker = (stack_[depth].traits & kIsMarker) != 0;
  const int lingering = is_marker ? kIsMarker : kIsMarker | kIsFormatting;
  while (size() > depth + 1) {
    if ((top().traits & lingering) != 0) throw Unsure("formatting that is left open");
    close_top();
  }
  close_top();
}

void OpenElements::abandon_from(size_t depth) {
  while (size() > depth) close_top();
}

}  // namespace sitepath
