// The parents that pages declare, by a link that leads up or by breadcrumbs.
#pragma once

#include <vector>

#include "site/tree/page_roles.h"

namespace sitepath {

struct Declarations {
  std::vector<Claim> claims;  // The strongest first.
  // Those of a site whose every trail is just "Home > this page". Its template knows of no
  // sections, so these are better than a guess and no more.
  std::vector<Claim> idle_claims;
};

Declarations declared_parents(const Survey& survey, const PageRoles& roles);

}  // namespace sitepath
