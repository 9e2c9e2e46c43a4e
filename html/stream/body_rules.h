// The standard's rules for tags "in body", which hold in cells, captions and templates too.
#pragma once

#include "html/stream/stream_state.h"

namespace sitepath {

void start_in_body(HtmlToken& start_tag, StreamState& page);
void end_in_body(const HtmlToken& end_tag, StreamState& page);

}  // namespace sitepath
