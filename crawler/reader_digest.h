// Tells apart the builds of sitepath that may read a page differently.
#pragma once

#include <string_view>

namespace sitepath {

// A digest of all the code that fetches, renders and parses a page. cmake/digest.cmake writes the
// function.
std::string_view reader_digest();

}  // namespace sitepath
