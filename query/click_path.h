// A walk through the site as a reader would take it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "query/traversal.h"

namespace sitepath {

struct ClickPath {
  PageId start;
  std::vector<Traversal::Hop> hops;

  PageId end() const { return hops.empty() ? start : hops.back().to; }
};

// The path with a shortest way to its start put before it, if a root has one. Links in a page's
// content are preferred to those in its menus.
ClickPath from_a_root(const Graph& graph, ClickPath path);

// `/ -[Library]-> /library/ <-[Up]- /library/os.html`, with "; " between paths.
std::string describe(const Graph& graph, std::span<const ClickPath> paths);

}  // namespace sitepath
