// Reads a page as a stream, without building its tree, in time linear in its size.
//
// That works as long as the HTML standard only ever adds to the end of the tree. It does not where
// it mends misnested formatting, moves text out of a table, or adds attributes to an earlier
// element. At anything of that kind this reader gives up, and the page must go to gumbo.
#pragma once

#include <optional>
#include <string_view>

#include "html/parse/events.h"

namespace sitepath {

// `html` is UTF-8 without a byte-order mark. The result is what made the reader give up, in which
// case the events so far must be thrown away. What `events` throws ends the reading. It asks gumbo
// about rare character references, so it too is for one thread.
[[nodiscard]] std::optional<std::string_view> read_as_stream(std::string_view html,
                                                             HtmlEvents& events);

}  // namespace sitepath
