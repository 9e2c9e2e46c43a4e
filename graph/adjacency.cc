#include "graph/adjacency.h"

#include <algorithm>

#include "base/sorted.h"

namespace sitepath {

Adjacency Adjacency::from_rows(Lists<PageId> out, Column<ClassId> classes) {
  const std::span<const PageId> targets = out.items.all();
  const Lists<LinkId> incoming = group_into_lists<LinkId>(
      out.size(), targets.size(), [&](size_t link) { return targets[link]; },
      [](size_t link) { return LinkId(link); });
  // Links come in the same order again, so each takes the next free place of its target's row.
  std::vector<uint32_t> next = incoming.starts.copy();
  std::vector<PageId> sources(targets.size());
  for (const PageId source : Ids<PageId>(out.size())) {
    for (const PageId target : out[source]) sources[next[target]++] = source;
  }
  return {.out = std::move(out),
          .in = {incoming.starts, Column(std::move(sources))},
          .in_links = incoming.items,
          .classes = std::move(classes)};
}

Adjacency Adjacency::from_sorted(size_t nodes, std::span<const Arc> arcs) {
  std::vector<ClassId> classes;
  classes.reserve(arcs.size());
  for (const Arc& arc : arcs) classes.push_back(arc.label);
  const auto source = [&](size_t link) { return arcs[link].source; };
  const auto target = [&](size_t link) { return arcs[link].target; };
  return from_rows(group_into_lists<PageId>(nodes, arcs.size(), source, target),
                   Column(std::move(classes)));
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
