// The standard's rules for all that comes before the body, and for the elements of the head
// wherever they stand.
//
// A <link> or the like after </head> still goes into the head, so that is kept open until the body
// begins. White space directly inside <html> or <head> is left out.
#pragma once

#include "html/stream/stream_state.h"

namespace sitepath {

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

}  // namespace sitepath
