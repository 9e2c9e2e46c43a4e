// Reads schema.org's BreadcrumbList from JSON-LD.
#pragma once

#include <string_view>
#include <vector>

#include "html/written_list.h"

namespace sitepath {

// The crumbs of the first such list, from the top down. Nothing if the text is not valid JSON.
std::vector<WrittenList::Item> breadcrumbs_in_linked_data(std::string_view text);

}  // namespace sitepath
