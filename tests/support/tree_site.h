// A site of numbered pages, each linking to three children, to its parent, and through a redirect.
#pragma once

#include <fmt/core.h>

#include <string>

#include "tests/support/test_server.h"

namespace sitepath {

inline Reply tree_page(const Asked& asked, int pages) {
  if (asked.target.starts_with("/to/")) return Reply::redirect("/" + asked.target.substr(4));
  if (asked.target.find_first_not_of("/0123456789") != std::string::npos) return {.status = 404};
  const int page = asked.target == "/" ? 0 : std::stoi(asked.target.substr(1));
  std::vector<std::string> links{page < 4 ? "/" : fmt::format("/{}", (page - 1) / 3),
                                 fmt::format("/to/{}", page * 7 % (pages - 1) + 1)};
  for (int child = 3 * page + 1; child <= 3 * page + 3 && child < pages; ++child)
    links.push_back(fmt::format("/{}", child));
  const std::string tag = fmt::format("\"{}\"", page);
  if (asked.header("If-None-Match") == tag) return {.status = 304};
  return {.body = fmt::format("<title>Page {0}</title>word{0} {1}", page, links_to(links)),
          .headers = {{"ETag", tag}}};
}

}  // namespace sitepath
