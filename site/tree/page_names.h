// What each page is called: by menus and breadcrumbs, or else by its heading, or by its title
// without the site's name.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "site/tree/page_roles.h"

namespace sitepath {

// Like survey.pages(). None is empty. `given` holds the names that are settled already.
std::vector<std::string> name_pages(const Survey& survey, const PageRoles& roles,
                                    const std::map<PageId, std::string>& given);

}  // namespace sitepath
