// What nested menus and tables of contents say. Each distinct list is read once, and has as many
// votes as there are pages that show it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "site/tree/page_roles.h"

namespace sitepath {

struct MenuClaims {
  std::vector<Claim> claims;  // Those with the most votes first.
  std::vector<MenuHeading> headings;
  // The pages that stand for a heading, as "Overview" may for "Guides", with that heading.
  std::map<PageId, std::string> names;
  // Pages with their parents, in the order in which the menus show them.
  std::vector<std::pair<PageId, PageId>> order;
};

MenuClaims read_menus(const Survey& survey, const PageRoles& roles);

}  // namespace sitepath
