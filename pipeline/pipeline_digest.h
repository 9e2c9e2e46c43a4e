// Tells apart the builds of sitepath that may make different graphs of the same visits.
#pragma once

#include <string_view>

namespace sitepath {

// A digest of all the code that a crawl runs. cmake/digest.cmake writes the function.
std::string_view pipeline_digest();

}  // namespace sitepath
