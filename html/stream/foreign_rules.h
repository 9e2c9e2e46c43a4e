// The standard's rules for SVG and MathML inside HTML.
#pragma once

#include "html/stream/open_elements.h"

namespace sitepath {

void start_foreign(HtmlToken& start_tag, Namespace space, OpenElements& open);

// These are for a tag inside a foreign element. They return false if it is left to the rules for
// HTML.
bool start_in_foreign(HtmlToken& start_tag, OpenElements& open);
bool end_in_foreign(const HtmlToken& end_tag, OpenElements& open);

}  // namespace sitepath
