#include <array>

#include "base/ascii.h"
#include "base/sorted.h"
#include "html/stream/rules.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

// A page that has one of these in a drawing has forgotten to end the drawing.
constexpr TagSet kBreakingOut = {
    "b",      "big",  "blockquote", "body",  "br",   "center", "code",    "dd",   "div",
    "dl",     "dt",   "em",         "embed", "h1",   "h2",     "h3",      "h4",   "h5",
    "h6",     "head", "hr",         "i",     "img",  "li",     "listing", "menu", "meta",
    "nobr",   "ol",   "p",          "pre",   "ruby", "s",      "small",   "span", "strike",
    "strong", "sub",  "sup",        "table", "tt",   "u",      "ul",      "var"};

// Whether these are foreign depends on their attributes or their place, or gumbo takes them for
// HTML when it works out its mode. No drawing needs them.
constexpr TagSet kDoubtfulInForeign = {
    "annotation-xml", "caption", "colgroup", "font",     "frameset", "html", "malignmark", "mglyph",
    "select",         "tbody",   "td",       "template", "tfoot",    "th",   "thead",      "tr"};

uint16_t foreign_traits(Tag tag, Namespace space) {
  static constexpr TagSet kHoldersInSvg = {"desc", "foreignobject", "title"};
  static constexpr TagSet kHoldersInMathMl = {"mi", "mn", "mo", "ms", "mtext"};
  if (!(space == Namespace::kSvg ? kHoldersInSvg : kHoldersInMathMl).contains(tag)) return 0;
  return kHoldsHtml | kIsSpecial | kBoundsItem | kBoundsScope | kBoundsListScope |
         kBoundsButtonScope;
}

void drop_prefix(Attribute& attribute) {
  static constexpr std::array<std::string_view, 10> kPrefixed{
      "xlink:actuate", "xlink:arcrole", "xlink:href", "xlink:role", "xlink:show",
      "xlink:title",   "xlink:type",    "xml:lang",   "xml:space",  "xmlns:xlink"};
  if (attribute.name.starts_with('x') && contains(kPrefixed, attribute.name))
    attribute.name.remove_prefix(attribute.name.find(':') + 1);
}

bool takes_html(const OpenElement& element) {
  return element.space == Namespace::kHtml || (element.traits & kHoldsHtml) != 0;
}

}  // namespace

void start_foreign(HtmlToken& start_tag, Namespace space, OpenElements& open) {
  for (Attribute& attribute : start_tag.attributes) drop_prefix(attribute);
  open.open_foreign(start_tag, space, foreign_traits(start_tag.tag, space));
  if (start_tag.closes_itself) open.close_top();
}

bool start_in_foreign(HtmlToken& start_tag, OpenElements& open) {
  if (kDoubtfulInForeign.contains(start_tag.tag)) throw Unsure("a rare element in SVG or MathML");
  if (kBreakingOut.contains(start_tag.tag)) {
    while (!takes_html(open.top())) open.close_top();
  }
  if (takes_html(open.top())) return false;
  start_foreign(start_tag, open.top().space, open);
  return true;
}

bool end_in_foreign(const HtmlToken& end_tag, OpenElements& open) {
  if (end_tag.tag == "p"_tag || end_tag.tag == "br"_tag)
    throw Unsure("</p> or </br> in SVG or MathML");
  for (size_t depth = open.size() - 1; open[depth].space != Namespace::kHtml; --depth) {
    if (!equals_ignoring_case(open[depth].written_name, end_tag.text)) continue;
    open.close_from(depth);
    return true;
  }
  return false;
}

}  // namespace sitepath
