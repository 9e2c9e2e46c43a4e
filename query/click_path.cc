#include "query/click_path.h"

#include <fmt/core.h>

namespace sitepath {

std::string describe(const Graph& graph, std::span<const ClickPath> paths) {
  std::string text;
  for (const ClickPath& path : paths) {
    if (!text.empty()) text += "; ";
    text += graph.short_name(path.start);
    for (const Traversal::Hop& hop : path.hops) {
      text += fmt::format(" {}-[{}]-{} {}", hop.backward ? "<" : "", graph.link_text(hop.link),
                          hop.backward ? "" : ">", graph.short_name(hop.to));
    }
  }
  return text;
}

}  // namespace sitepath
