// What the streaming reader does with a token in each part of a page. Each part has a file
// *_rules.cc.
#pragma once

#include "html/stream/open_elements.h"
#include "html/stream/stream_state.h"

namespace sitepath {

// The standard's rules for all that comes before the body, and for the elements of the head
// wherever they stand.
//
// A <link> or the like after </head> still goes into the head, so that is kept open until the body
// begins. White space directly inside <html> or <head> is left out.

// Returns false if the token ends the head. The body is then open, and the token is for that.
bool read_before_body(HtmlToken& token, StreamState& page);

// Returns false if the tag is not that of an element such as <meta>, <script> or <template>.
bool start_element_of_head(const HtmlToken& start_tag, StreamState& page);

// For the end tag of a <template>.
void end_template(StreamState& page);

// Reads the whole of an element that holds only text, up to and including its end tag.
void read_text_element(const HtmlToken& start_tag, TextPlace place, StreamState& page);

// For a start tag of <html> or <body> when there is one already.
void repeat_outer_element(const HtmlToken& start_tag);

// The standard's rules for tags "in body", which hold in cells, captions and templates too.
void start_in_body(HtmlToken& start_tag, StreamState& page);
void end_in_body(const HtmlToken& end_tag, StreamState& page);

// The standard's rules for what stands in a table. It moves all that lies outside the cells to
// before the table, which a stream cannot do, so that throws Unsure.

// Each is for any of the modes from kTable to kColumnGroup.
void start_in_table(HtmlToken& start_tag, StreamState& page);
void end_in_table(const HtmlToken& end_tag, StreamState& page);
void text_in_table(const HtmlToken& text, OpenElements& open);

// The rules for what stands in a <select>. Editions of the standard differ on all but its options,
// so any other tag throws Unsure.
void start_in_select(const HtmlToken& start_tag, OpenElements& open);
void end_in_select(const HtmlToken& end_tag, OpenElements& open);

// The standard's rules for SVG and MathML inside HTML.
void start_foreign(HtmlToken& start_tag, Namespace space, OpenElements& open);

// These are for a tag inside a foreign element. They return false if it is left to the rules for
// HTML.
bool start_in_foreign(HtmlToken& start_tag, OpenElements& open);
bool end_in_foreign(const HtmlToken& end_tag, OpenElements& open);

}  // namespace sitepath
