#include "graph/adjacency.h"

#include <algorithm>
#include <limits>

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

void Adjacency::set_classes(Column<ClassId> by_link) {
  classes = std::move(by_link);
  in_classes = {};
}

void Adjacency::add_in_classes() {
  if (!in_classes.empty()) return;
  const std::span<const ClassId> by_link = classes.all();
  std::vector<uint16_t> inward;
  inward.reserve(in_links.size());
  for (const LinkId link : in_links.all()) {
    if (by_link[link] > std::numeric_limits<uint16_t>::max()) return;
    inward.push_back(static_cast<uint16_t>(by_link[link]));
  }
  in_classes = Column(std::move(inward));
}

Adjacency Adjacency::forward_part(const ClassSet& kept) const {
  const auto count = static_cast<size_t>(
      std::ranges::count_if(classes.all(), [&](ClassId label) { return kept.contains(label); }));
  if (count == link_count()) return *this;
  std::vector<uint32_t> starts{0};
  std::vector<PageId> targets;
  std::vector<ClassId> labels;
  targets.reserve(count);
  labels.reserve(count);
  for (const PageId source : Ids<PageId>(node_count())) {
    for_each_out(source, [&](LinkId, PageId to, ClassId label) {
      if (!kept.contains(label)) return;
      targets.push_back(to);
      labels.push_back(label);
    });
    starts.push_back(static_cast<uint32_t>(targets.size()));
  }
  return {.out = {Column(std::move(starts)), Column(std::move(targets))},
          .classes = Column(std::move(labels))};
}

Adjacency Adjacency::restricted_to(const ClassSet& kept) const {
  Adjacency part = forward_part(kept);
  return part.link_count() == link_count()
             ? part
             : from_rows(std::move(part.out), std::move(part.classes));
}

Adjacency Adjacency::from(size_t nodes, std::vector<Arc> arcs) {
  sort_unique(arcs);
  return from_sorted(nodes, arcs);
}

}  // namespace sitepath
