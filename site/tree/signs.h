// What each kind of sign says of a page's parent or name. Each has a file of its own, and filing.cc
// weighs them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "site/tree/filing.h"
#include "site/tree/forest.h"
#include "site/tree/page_roles.h"

namespace sitepath {

// Applies a job's [tree].

// Where several patterns fit a page, the one that spells out the most holds. Returns a warning for
// each correction that could not be made in full.
std::vector<std::string> apply_corrections(std::vector<TreeCorrection> corrections,
                                           const Survey& survey, Forest& forest);

// The parents that pages declare, by a link that leads up or by breadcrumbs.
struct Declarations {
  std::vector<Claim> claims;  // The strongest first.
  // Those of a site whose every trail is just "Home > this page". Its template knows of no
  // sections, so these are better than a guess and no more.
  std::vector<Claim> idle_claims;
};

Declarations declared_parents(const Survey& survey, const PageRoles& roles);

// What nested menus and tables of contents say. Each distinct list is read once, and has as many
// votes as there are pages that show it.
struct MenuClaims {
  std::vector<Claim> claims;  // Those with the most votes first.
  std::vector<MenuHeading> headings;
  // The pages that stand for a heading, as "Overview" may for "Guides", with that heading.
  std::map<PageId, std::string> names;
  // Pages with their parents, in the order in which the menus show them.
  std::vector<std::pair<PageId, PageId>> order;
};

MenuClaims read_menus(const Survey& survey, const PageRoles& roles);

// What each page is called: by menus and breadcrumbs, or else by its heading, or by its title
// without the site's name.

// Like survey.pages(). None is empty. `given` holds the names that are settled already.
std::vector<std::string> name_pages(const Survey& survey, const PageRoles& roles,
                                    const std::map<PageId, std::string>& given);

}  // namespace sitepath
