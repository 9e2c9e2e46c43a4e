// A walk through the site as a reader would take it.
#pragma once

#include <optional>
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

// The last click of a shortest way from a root, if the page has one and is no root. Links in a
// page's content are preferred to those in its menus.
std::optional<Traversal::Hop> last_click_to(const Graph& graph, PageId page);

// The path with such a way to its start put before it.
ClickPath from_a_root(const Graph& graph, ClickPath path);

// `/ -[Library]-> /library/ <-[Up]- /library/os.html`, with "; " between paths.
std::string describe(const Graph& graph, std::span<const ClickPath> paths);

}  // namespace sitepath
