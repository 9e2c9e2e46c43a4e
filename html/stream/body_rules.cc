#include "base/ascii.h"
#include "html/stream/rules.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

// Each of these ends a paragraph, and its end tag closes all that is inside it.
constexpr TagSet kPlainBlocks = {
    "address", "article", "aside",   "blockquote", "center",     "details", "dialog",
    "dir",     "div",     "dl",      "fieldset",   "figcaption", "figure",  "footer",
    "header",  "hgroup",  "listing", "main",       "menu",       "nav",     "ol",
    "pre",     "search",  "section", "summary",    "ul"};
constexpr TagSet kVoidTags = {"area",   "br",    "embed",  "img",   "input",
                              "keygen", "param", "source", "track", "wbr"};
constexpr TagSet kStrayParts = {"caption", "col",   "colgroup", "frame", "head", "tbody",
                                "td",      "tfoot", "th",       "thead", "tr"};
constexpr TagSet kWithoutEndTag = {"dd", "dt", "li", "optgroup", "option",
                                   "p",  "rb", "rp", "rt",       "rtc"};

void close_if_found(std::optional<size_t> depth, OpenElements& open) {
  if (depth) open.close_from(*depth);
}

void close_paragraph(OpenElements& open) {
  close_if_found(open.find("p"_tag, kBoundsButtonScope), open);
}

void close_those_without_end_tag(OpenElements& open, Tag except = kUnknownTag) {
  while (kWithoutEndTag.contains(open.top().tag) && open.top().tag != except) open.close_top();
}

// With a block inside it, the standard would move that block out of it.
void close_formatting(Tag tag, OpenElements& open) {
  const std::optional<size_t> depth = open.find(tag, kIsMarker);
  if (depth && open.find(tag, kIsSpecial) != depth) throw Unsure("misnested formatting");
  close_if_found(depth, open);
}

void start_formatting(const HtmlToken& token, OpenElements& open) {
  if (token.tag == "a"_tag) {
    close_formatting(token.tag, open);
  } else if (open.has(token.tag)) {
    // The standard forgets the first of four that are alike, and has a rule of its own for <nobr>.
    int room = token.tag == "nobr"_tag ? 1 : 3;
    const auto fills_room = [&](const OpenElement& outer) {
      return outer.tag == token.tag && --room == 0;
    };
    if (open.find_if(fills_room, kIsMarker)) throw Unsure("formatting inside much of its kind");
  }
  open.open(token);
}

void start_item(const HtmlToken& token, OpenElements& open) {
  const auto is_of_its_kind = [&](const OpenElement& outer) {
    return token.tag == "li"_tag ? outer.tag == "li"_tag
                                 : outer.tag == "dd"_tag || outer.tag == "dt"_tag;
  };
  close_if_found(open.find_if(is_of_its_kind, kBoundsItem), open);
  close_paragraph(open);
  open.open(token);
}

void start_table(const HtmlToken& token, StreamState& page) {
  if (page.open.find("p"_tag, kBoundsButtonScope)) {
    if (!page.has_quirks) throw Unsure("a table in a paragraph, under a rare doctype");
    if (!*page.has_quirks) close_paragraph(page.open);
  }
  page.open.open(token);
}

void start_form(const HtmlToken& token, StreamState& page) {
  if (page.open.has("template"_tag)) throw Unsure("a form in a template");
  if (page.has_form) return;
  page.has_form = true;
  close_paragraph(page.open);
  page.open.open(token);
}

// The standard takes a form off the stack without closing what is inside it.
void end_form(StreamState& page) {
  if (page.open.has("template"_tag)) throw Unsure("a form in a template");
  page.has_form = false;
  if (!page.open.has("form"_tag)) return;
  close_those_without_end_tag(page.open);
  if (page.open.top().tag != "form"_tag) throw Unsure("a misnested form");
  page.open.close_top();
}

// </p> and </br> make an element where there is none to close.
void add_for_stray_end(const HtmlToken& token, OpenElements& open) {
  const InsertionMode mode = open.top().mode;
  const bool holds_anything = mode == InsertionMode::kBody || mode == InsertionMode::kCell ||
                              mode == InsertionMode::kCaption;
  if (!holds_anything || open.top().tag == "template"_tag)
    throw Unsure("a stray end tag in a table or a template");
  open.open_implied(token.tag, token.position);
  open.close_top();
}

void end_other(const HtmlToken& token, OpenElements& open) {
  if (token.tag != kUnknownTag) return close_if_found(open.find(token.tag, kIsSpecial), open);
  const auto has_its_name = [&](const OpenElement& element) {
    return element.space == Namespace::kHtml &&
           equals_ignoring_case(element.written_name, token.text);
  };
  close_if_found(open.find_if(has_its_name, kIsSpecial), open);
}

// For the tags that are not in one of the large groups.
void start_other(HtmlToken& token, StreamState& page) {
  OpenElements& open = page.open;
  switch (token.tag) {
    case "html"_tag:
    case "body"_tag:
      if (open.has("template"_tag)) throw Unsure("a misplaced tag in a template");
      return repeat_outer_element(token);
    case "frameset"_tag:
    case "plaintext"_tag:
      throw Unsure("<frameset> or <plaintext>");
    case "li"_tag:
    case "dd"_tag:
    case "dt"_tag:
      return start_item(token, open);
    case "table"_tag:
      return start_table(token, page);
    case "form"_tag:
      return start_form(token, page);
    case "svg"_tag:
      return start_foreign(token, Namespace::kSvg, open);
    case "math"_tag:
      return start_foreign(token, Namespace::kMathMl, open);
    case "hr"_tag:
      close_paragraph(open);
      return open.add_empty(token);
    case "image"_tag:
      token.tag = "img"_tag;
      token.text = kTagNames[token.tag];
      return open.add_empty(token);
    case "textarea"_tag:
      page.tokens.drop_next_line_break();
      return read_text_element(token, TextPlace::kText, page);
    case "xmp"_tag:
      close_paragraph(open);
      return read_text_element(token, TextPlace::kRaw, page);
    case "iframe"_tag:
    case "noembed"_tag:
      return read_text_element(token, TextPlace::kRaw, page);
    case "button"_tag:
      close_if_found(open.find(token.tag, kBoundsScope), open);
      return open.open(token);
    case "optgroup"_tag:
    case "option"_tag:
      if (open.top().tag == "option"_tag) open.close_top();
      return open.open(token);
    case "rb"_tag:
    case "rtc"_tag:
      if (open.find("ruby"_tag, kBoundsScope)) close_those_without_end_tag(open);
      return open.open(token);
    case "rp"_tag:
    case "rt"_tag:
      if (open.find("ruby"_tag, kBoundsScope)) close_those_without_end_tag(open, "rtc"_tag);
      return open.open(token);
    default:
      if (!start_element_of_head(token, page)) open.open(token);
  }
}

}  // namespace

void start_in_body(HtmlToken& start_tag, StreamState& page) {
  OpenElements& open = page.open;
  const Tag tag = start_tag.tag;
  if (kFormattingTags.contains(tag)) {
    start_formatting(start_tag, open);
  } else if (kPlainBlocks.contains(tag) || tag == "p"_tag || kHeadingTags.contains(tag)) {
    close_paragraph(open);
    if (kHeadingTags.contains(tag) && kHeadingTags.contains(open.top().tag)) open.close_top();
    if (tag == "pre"_tag || tag == "listing"_tag) page.tokens.drop_next_line_break();
    open.open(start_tag);
  } else if (kVoidTags.contains(tag)) {
    open.add_empty(start_tag);
  } else if (kStrayParts.contains(tag)) {
    // These are ignored, but for a template that begins with one: that holds parts of a table.
    if (open.has("template"_tag)) throw Unsure("a misplaced tag in a template");
  } else {
    start_other(start_tag, page);
  }
}

void end_in_body(const HtmlToken& end_tag, StreamState& page) {
  OpenElements& open = page.open;
  const Tag tag = end_tag.tag;
  if (kFormattingTags.contains(tag)) return close_formatting(tag, open);
  if (kPlainBlocks.contains(tag)) return close_if_found(open.find(tag, kBoundsScope), open);
  if (kHeadingTags.contains(tag)) {
    const auto is_heading = [](const OpenElement& each) { return kHeadingTags.contains(each.tag); };
    return close_if_found(open.find_if(is_heading, kBoundsScope), open);
  }
  switch (tag) {
    // Whatever follows these still goes where it would have gone without them.
    case "body"_tag:
    case "html"_tag:
      return;
    case "p"_tag:
      if (open.find(tag, kBoundsButtonScope)) return close_paragraph(open);
      return add_for_stray_end(end_tag, open);
    case "br"_tag:
      return add_for_stray_end(end_tag, open);
    case "li"_tag:
      return close_if_found(open.find(tag, kBoundsListScope), open);
    case "applet"_tag:
    case "button"_tag:
    case "dd"_tag:
    case "dt"_tag:
    case "marquee"_tag:
    case "object"_tag:
      return close_if_found(open.find(tag, kBoundsScope), open);
    case "form"_tag:
      return end_form(page);
    case "template"_tag:
      return end_template(page);
    default:
      return end_other(end_tag, open);
  }
}

}  // namespace sitepath
