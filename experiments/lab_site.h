// A synthetic research lab's site, in the shape of Fernández and Suciu's Fig. 2(a). Its numbers of
// pages and links are those of their site; nothing else is taken from their results.
#pragma once

#include <string>

#include "site/site.h"

namespace sitepath {

// Writes the HTML to `folder`/lab, and crawls it to `folder`/lab.db, with the labels and the
// schema "written" of configs/experiments. The site is the same every time.
Site crawl_lab_site(const std::string& folder);

}  // namespace sitepath
