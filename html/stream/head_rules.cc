#include "base/ascii.h"
#include "html/stream/rules.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

constexpr size_t kHeadDepth = 1;

// The standard lists over fifty doctypes that have quirks. This knows only the common ones that do
// not, which is enough, since the answer matters only for a table inside a paragraph.
std::optional<bool> has_quirks(std::string_view doctype) {
  const std::string lower = to_lower(trim(doctype));
  if (lower == "html") return false;
  const std::vector<std::string_view> parts = split(lower, '"');
  const bool is_of_w3c = parts.size() == 5 && trim(parts[0]) == "html public" &&
                         trim(parts[2]).empty() && parts[3].starts_with("http://www.w3.org/") &&
                         parts[4].empty();
  if (is_of_w3c &&
      (parts[1].starts_with("-//w3c//dtd xhtml ") || parts[1].starts_with("-//w3c//dtd html 4.01")))
    return false;
  return std::nullopt;
}

void imply_head(size_t position, OpenElements& open) {
  if (open.size() == 0) open.open_implied("html"_tag, position);
  if (open.size() == kHeadDepth) open.open_implied("head"_tag, position);
}

void end_head(size_t position, OpenElements& open) {
  imply_head(position, open);
  open.abandon_from(kHeadDepth);
}

// These two return whether they have dealt with the tag.
bool start_before_body(const HtmlToken& token, StreamState& page) {
  static constexpr TagSet kAllowedInNoscript = {"basefont", "bgsound",  "link",
                                                "meta",     "noframes", "style"};
  OpenElements& open = page.open;
  if (token.tag == "html"_tag) {
    open.size() == 0 ? open.open(token) : repeat_outer_element(token);
    return true;
  }
  if (token.tag == "head"_tag) {
    if (open.size() == 0) open.open_implied("html"_tag, token.position);
    if (open.size() == kHeadDepth) open.open(token);
    return true;
  }
  imply_head(token.position, open);
  const bool is_in_noscript = open.top().tag == "noscript"_tag;
  if (token.tag == "noscript"_tag && !page.is_after_head) {
    if (!is_in_noscript) open.open(token);
    return true;
  }
  if (is_in_noscript && !kAllowedInNoscript.contains(token.tag)) open.close_top();
  if (token.tag != "body"_tag) return start_element_of_head(token, page);
  end_head(token.position, open);
  open.open(token);
  return true;
}

bool end_before_body(const HtmlToken& token, StreamState& page) {
  if (token.tag == "br"_tag) return false;
  if (page.open.has("noscript"_tag)) {
    if (token.tag == "noscript"_tag) page.open.close_top();
    return true;
  }
  if (token.tag == "head"_tag) {
    imply_head(token.position, page.open);
    page.is_after_head = true;
  }
  return token.tag != "body"_tag && token.tag != "html"_tag;
}

}  // namespace

bool read_before_body(HtmlToken& token, StreamState& page) {
  bool is_done = false;
  switch (token.kind) {
    case HtmlToken::Kind::kComment:
    case HtmlToken::Kind::kCdata:
      return true;
    case HtmlToken::Kind::kDoctype:
      if (!page.has_begun) page.has_quirks = has_quirks(token.text);
      is_done = true;
      break;
    case HtmlToken::Kind::kText: {
      const size_t spaces = std::min(token.text.find_first_not_of(kSpaces), token.text.size());
      if (page.open.has("noscript"_tag))
        page.open.add_text({.text = token.text.substr(0, spaces), .is_in_page = false});
      token.text.remove_prefix(spaces);
      if (token.text.empty()) return true;
      break;
    }
    case HtmlToken::Kind::kStartTag:
      is_done = start_before_body(token, page);
      break;
    case HtmlToken::Kind::kEndTag:
      is_done = end_before_body(token, page);
      break;
    case HtmlToken::Kind::kEndOfPage:
      break;
  }
  page.has_begun = true;
  if (is_done) return true;
  end_head(token.position, page.open);
  page.open.open_implied("body"_tag, token.position);
  return false;
}

bool start_element_of_head(const HtmlToken& start_tag, StreamState& page) {
  switch (start_tag.tag) {
    case "base"_tag:
    case "basefont"_tag:
    case "bgsound"_tag:
    case "link"_tag:
    case "meta"_tag:
      page.open.add_empty(start_tag);
      return true;
    case "title"_tag:
      read_text_element(start_tag, TextPlace::kText, page);
      return true;
    case "noframes"_tag:
    case "script"_tag:
    case "style"_tag:
      read_text_element(start_tag, TextPlace::kRaw, page);
      return true;
    case "template"_tag:
      page.open.open(start_tag);
      return true;
    default:
      return false;
  }
}

void end_template(StreamState& page) {
  if (!page.open.has("template"_tag)) return;
  const std::optional<size_t> depth = page.open.find("template"_tag, kIsMarker);
  if (!depth) throw Unsure("a template that ends inside a cell");
  page.open.close_from(*depth);
}

void read_text_element(const HtmlToken& start_tag, TextPlace place, StreamState& page) {
  page.open.open(start_tag);
  page.open.add_text(page.tokens.raw_text(kTagNames[start_tag.tag], place));
  page.tokens.next();
  page.open.close_top();
}

// Its attributes would join those of an element that has been given out already.
void repeat_outer_element(const HtmlToken& start_tag) {
  if (!start_tag.attributes.empty()) throw Unsure("a second <html> or <body>");
}

}  // namespace sitepath
