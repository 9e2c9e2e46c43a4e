// Sorts label classes by the label that a site's owner would name for them.
#pragma once

#include <string>
#include <vector>

#include "graph/alphabet.h"

namespace sitepath {

using SectionId = Id<struct SectionTag>;

struct Sections {
  std::vector<std::string> names;
  std::vector<SectionId> of_class;  // Set for the classes of `via`.
};

// A class goes to the rarest of its named labels; without one, to "external" or "other". If that
// makes more than `most` sections, the smallest are put together as "other".
Sections divide_into_sections(const Alphabet& alphabet, const ClassSet& via, size_t most);

}  // namespace sitepath
