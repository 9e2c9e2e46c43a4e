// The arcs of a labeled graph as arrays in both directions. The site, its schemas, its indexes and
// its views all have this shape. A link's id is its position in `out`.
#pragma once

#include <compare>
#include <span>
#include <vector>

#include "graph/bit_set.h"
#include "graph/column.h"
#include "graph/ids.h"

namespace sitepath {

struct Arc {
  PageId source;
  PageId target;
  ClassId label;

  friend auto operator<=>(const Arc&, const Arc&) = default;
};

struct Adjacency {
  Lists<PageId> out;        // By source: the targets.
  Lists<PageId> in;         // By target: the sources.
  Column<LinkId> in_links;  // The link behind each item of `in`.
  Column<ClassId> classes;  // By link. Change them through set_classes().
  // Either empty, or the class behind each item of `in`. The links into a page lie all over
  // `classes`, so without this a stored graph would be read in as many places.
  Column<uint16_t> in_classes;

  // Adds the other direction.
  static Adjacency from_rows(Lists<PageId> out, Column<ClassId> classes);

  // Links keep the order of `arcs`, which must be sorted by source.
  static Adjacency from_sorted(size_t nodes, std::span<const Arc> arcs);

  // Sorts, and drops duplicates.
  static Adjacency from(size_t nodes, std::vector<Arc> arcs);

  void set_classes(Column<ClassId> by_link);
  // Fills `in_classes` if it is empty, unless the number of a class is too large for it.
  void add_in_classes();

  // The same nodes with only the links of these classes, which are numbered anew.
  Adjacency restricted_to(const ClassSet& kept) const;
  // The same at half the size, for a caller that only goes forwards: `in` and `in_links` may be
  // empty.
  Adjacency forward_part(const ClassSet& kept) const;

  size_t node_count() const { return out.size(); }
  size_t link_count() const { return out.items.size(); }
  PageId target(LinkId link) const { return out.items[link]; }

  // Calls visit(link, target, class) for each link that leaves `source`.
  template <class Visit>
  void for_each_out(PageId source, const Visit& visit) const {
    const size_t first = out.starts[source];
    const std::span<const PageId> targets = out[source];
    const std::span<const ClassId> labels = classes.slice(first, first + targets.size());
    for (size_t i = 0; i < targets.size(); ++i) visit(LinkId(first + i), targets[i], labels[i]);
  }

  // Calls visit(link, source, class) for each link that enters `target`.
  template <class Visit>
  void for_each_in(PageId target, const Visit& visit) const {
    const size_t first = in.starts[target];
    const std::span<const PageId> sources = in[target];
    const std::span<const LinkId> links = in_links.slice(first, first + sources.size());
    if (in_classes.empty()) {
      for (size_t i = 0; i < sources.size(); ++i) visit(links[i], sources[i], classes[links[i]]);
      return;
    }
    const std::span<const uint16_t> labels = in_classes.slice(first, first + sources.size());
    for (size_t i = 0; i < sources.size(); ++i) visit(links[i], sources[i], ClassId(labels[i]));
  }

  static void columns(auto& self, auto& member) {
    member("out", self.out);
    member("in", self.in);
    member("in_links", self.in_links);
    member("classes", self.classes);
    member("in_classes", self.in_classes);
  }
};

}  // namespace sitepath
