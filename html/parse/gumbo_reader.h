// Reads a page with gumbo, which builds the whole tree first. gumbo can abort and can take
// quadratic time, so use this only in a process that may die (parser_process.h), and from one
// thread.
#pragma once

#include <string_view>

#include "html/parse/events.h"

namespace sitepath {

// The process exits with this status when a tree outgrows its memory limit.
constexpr int kOutOfMemoryStatus = 77;

// `html` is UTF-8 without a byte-order mark. What `events` throws ends the reading.
void read_with_gumbo(std::string_view html, size_t memory_limit, HtmlEvents& events);

}  // namespace sitepath
