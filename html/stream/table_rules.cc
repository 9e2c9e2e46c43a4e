#include "base/ascii.h"
#include "html/stream/rules.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

constexpr TagSet kTableParts = {"caption", "col", "colgroup", "tbody", "td",
                                "tfoot",   "th",  "thead",    "tr"};

bool is_in_cell(const OpenElements& open) {
  return open.top().mode == InsertionMode::kCell || open.top().mode == InsertionMode::kCaption;
}

// A caption counts as a cell here.
void close_cell(OpenElements& open) {
  static constexpr TagSet kCells = {"caption", "td", "th"};
  const auto is_cell = [&](const OpenElement& each) { return kCells.contains(each.tag); };
  open.close_from(open.find_if(is_cell, kBoundsTableScope).value());
}

// The mode in which a part of a table may begin.
InsertionMode home_of(Tag part) {
  if (part == "td"_tag || part == "th"_tag) return InsertionMode::kRow;
  if (part == "tr"_tag) return InsertionMode::kTableBody;
  return part == "col"_tag ? InsertionMode::kColumnGroup : InsertionMode::kTable;
}

// Closes parts until it is in one that can lead to the new part's home, and implies the rest.
void start_part(const HtmlToken& token, OpenElements& open) {
  if (is_in_cell(open)) close_cell(open);
  const InsertionMode home = home_of(token.tag);
  for (InsertionMode mode{}; (mode = open.top().mode) != home;) {
    if (mode == InsertionMode::kTable) {
      open.open_implied(token.tag == "col"_tag ? "colgroup"_tag : "tbody"_tag, token.position);
    } else if (mode == InsertionMode::kTableBody && home == InsertionMode::kRow) {
      open.open_implied("tr"_tag, token.position);
    } else {
      open.close_top();
    }
  }
  token.tag == "col"_tag ? open.add_empty(token) : open.open(token);
}

bool is_hidden_input(const HtmlToken& token) {
  const Element element{.attributes = token.attributes};
  return token.tag == "input"_tag && equals_ignoring_case(element.attribute("type"), "hidden");
}

void start_between_cells(HtmlToken& token, StreamState& page) {
  OpenElements& open = page.open;
  if (open.top().mode == InsertionMode::kColumnGroup && token.tag != "template"_tag)
    open.close_top();
  if (token.tag == "table"_tag) {
    open.close_from(open.find(token.tag, kBoundsTableScope).value());
    start_in_body(token, page);
  } else if (token.tag == "script"_tag || token.tag == "style"_tag || token.tag == "template"_tag) {
    start_element_of_head(token, page);
  } else if (is_hidden_input(token)) {
    open.add_empty(token);
  } else if (token.tag == "form"_tag && !open.has("template"_tag)) {
    if (!page.has_form) open.add_empty(token);
    page.has_form = true;
  } else {
    throw Unsure("an element between the cells of a table");
  }
}

}  // namespace

void start_in_table(HtmlToken& start_tag, StreamState& page) {
  if (kTableParts.contains(start_tag.tag)) return start_part(start_tag, page.open);
  is_in_cell(page.open) ? start_in_body(start_tag, page) : start_between_cells(start_tag, page);
}

void end_in_table(const HtmlToken& end_tag, StreamState& page) {
  OpenElements& open = page.open;
  const Tag tag = end_tag.tag;
  if (open.top().mode == InsertionMode::kColumnGroup && tag != "col"_tag && tag != "template"_tag)
    open.close_top();
  if (!kTableParts.contains(tag) && tag != "table"_tag) return end_in_body(end_tag, page);
  const std::optional<size_t> depth = open.find(tag, kBoundsTableScope);
  if (!depth) return;
  if (is_in_cell(open)) close_cell(open);
  if (open.size() > *depth) open.close_from(*depth);
}

void text_in_table(const HtmlToken& text, OpenElements& open) {
  if (!is_in_cell(open) && !trim(text.text).empty())
    throw Unsure("text between the cells of a table");
  open.add_text(text);
}

}  // namespace sitepath
