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

// A class goes to the rarest of its named labels, and to a section of the tree before a mere
// folder. Without a label it goes to "external" or "other". If that makes more than `most`
// sections, only the largest labels count, so that a small section joins the one that it lies in.
Sections divide_into_sections(const Alphabet& alphabet, const ClassSet& via, size_t most);

}  // namespace sitepath
