// The rules for what stands in a <select>. Editions of the standard differ on all but its options,
// so any other tag throws Unsure.
#pragma once

#include "html/stream/open_elements.h"

namespace sitepath {

void start_in_select(const HtmlToken& start_tag, OpenElements& open);
void end_in_select(const HtmlToken& end_tag, OpenElements& open);

}  // namespace sitepath
