#include "graph/adjacency.h"

#include <algorithm>

#include "base/sorted.h"

namespace sitepath {

Adjacency Adjacency::from_sorted(size_t nodes, std::span<const Arc> arcs) {
  const auto source = [&](size_t link) { return arcs[link].source; };
  const auto target = [&](size_t link) { return arcs[link].target; };
  const Lists<LinkId> incoming = group_into_lists<LinkId>(nodes, arcs.size(), target,
                                                          [](size_t link) { return LinkId(link); });
  std::vector<ClassId> classes;
  classes.reserve(arcs.size());
  for (const Arc& arc : arcs) classes.push_back(arc.label);
  return {.out = group_into_lists<PageId>(nodes, arcs.size(), source, target),
          .in = group_into_lists<PageId>(nodes, arcs.size(), target, source),
          .in_links = incoming.items,
          .classes = Column(std::move(classes))};
}

Adjacency Adjacency::restricted_to(const ClassSet& kept) const {
  if (std::ranges::all_of(classes.all(), [&](ClassId label) { return kept.contains(label); }))
    return *this;
  std::vector<Arc> arcs;
  for (const PageId source : Ids<PageId>(node_count())) {
    for_each_out(source, [&](LinkId, PageId to, ClassId label) {
      if (kept.contains(label)) arcs.push_back({source, to, label});
    });
  }
  return from_sorted(node_count(), arcs);
}

Adjacency Adjacency::from(size_t nodes, std::vector<Arc> arcs) {
  sort_unique(arcs);
  return from_sorted(nodes, arcs);
}

}  // namespace sitepath
