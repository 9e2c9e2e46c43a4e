#include "query/click_path.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/bounds.h"

namespace sitepath {
namespace {

// The lower, the better a link in this region shows a reader the way.
int rank_of(Region region) {
  switch (region) {
    case Region::kContent:
      return 0;
    case Region::kNav:
      return 1;
    case Region::kAside:
      return 2;
    case Region::kFooter:
      break;
  }
  return 3;
}

}  // namespace

std::optional<Traversal::Hop> last_click_to(const Graph& graph, PageId page) {
  const int32_t depth = graph.facts[page].depth;
  std::optional<Traversal::Hop> best;
  if (depth <= 0) return best;
  note_work(1 + graph.links.in.length(page));
  graph.links.for_each_in(page, [&](LinkId link, PageId source, ClassId) {
    if (graph.facts[source].depth == depth - 1 &&
        (!best || rank_of(graph.kinds[link].region()) < rank_of(graph.kinds[best->link].region())))
      best = {link, source, page, false};
  });
  return best;
}

ClickPath from_a_root(const Graph& graph, ClickPath path) {
  std::ranges::reverse(path.hops);
  while (const std::optional<Traversal::Hop> click = last_click_to(graph, path.start))
    path.start = path.hops.emplace_back(*click).from;
  std::ranges::reverse(path.hops);
  return path;
}

std::string describe(const Graph& graph, std::span<const ClickPath> paths) {
  std::string text;
  for (const ClickPath& path : paths) {
    if (!text.empty()) text += "; ";
    text += graph.short_name(path.start);
    for (const Traversal::Hop& hop : path.hops) {
      note_work();
      text += fmt::format(" {}-[{}]-{} {}", hop.backward ? "<" : "", graph.link_text(hop.link),
                          hop.backward ? "" : ">", graph.short_name(hop.to));
    }
  }
  return text;
}

}  // namespace sitepath
