// What a folder or an archive knows of its site before any link is followed.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace sitepath {

struct Listing {
  // The pages that exist, whether or not anything links to them.
  std::vector<std::string> pages;

  // Where a folder's canonical links say that it will be deployed, and the base URL that it is read
  // at, if those differ.
  std::string declared_base;
  std::string base;

  // The one name of the page that a URL leads to, where several spellings lead to the same file or
  // capture. A live site has none, since only its server can tell.
  std::function<std::string(std::string)> name_of;
};

}  // namespace sitepath
