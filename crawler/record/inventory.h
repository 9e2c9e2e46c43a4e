// What a folder or an archive knows of its site before any link is followed.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "graph/inspection.h"

namespace sitepath {

struct Inventory {
  // The pages that exist, whether or not anything links to them.
  std::vector<std::string> pages;

  SourceFolder folder;
  // For SourceFolder::rewrites, which are known only once their addresses have been asked for. May
  // be null.
  const std::map<std::string, std::string>* rewrites = nullptr;
  // Where a folder's canonical links or sitemap say that it will be deployed, or "".
  std::string declared_base;

  // The one name of the page that a URL leads to, where several spellings lead to the same file or
  // capture. A live site has none, since only its server can tell.
  std::function<std::string(std::string)> name_of;

  // A URL under the declared base, moved to the base at which the folder is read.
  std::string as_read(std::string url) const {
    if (!declared_base.empty() && url.starts_with(declared_base))
      url.replace(0, declared_base.size(), folder.base_url);
    return url;
  }
};

}  // namespace sitepath
