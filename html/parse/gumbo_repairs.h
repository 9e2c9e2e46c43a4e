// Mends faults of gumbo 0.10 from outside. The linker sends four of the calls between gumbo's own
// files to gumbo_repairs.cc (see --wrap in CMakeLists.txt), which explains each fault.
#pragma once

#include <gumbo.h>

#include <optional>

namespace sitepath {

// Call it before each page. It forgets the names of the last page's custom elements.
void reset_gumbo_repairs();

// gumbo's own number for the element's name. Nothing if only the source of its tag has the name.
std::optional<GumboTag> true_tag(const GumboElement& element);

}  // namespace sitepath
