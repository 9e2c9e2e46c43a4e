// The standard's rules for what stands in a table. It moves all that lies outside the cells to
// before the table, which a stream cannot do, so that throws Unsure.
#pragma once

#include "html/stream/stream_state.h"

namespace sitepath {

// Each is for any of the modes from kTable to kColumnGroup.
void start_in_table(HtmlToken& start_tag, StreamState& page);
void end_in_table(const HtmlToken& end_tag, StreamState& page);
void text_in_table(const HtmlToken& text, OpenElements& open);

}  // namespace sitepath
