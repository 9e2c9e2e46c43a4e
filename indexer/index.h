// A template index (Milo and Suciu, §3 to §5): the 1-index is that of `<path> x`, and the 2-index
// that of `* x <path> y`.
//
// The paper's T-index has a node for each class of tuples (x1, ..., xi). But which paths lead from
// one variable to the next does not depend on the variables before it, so the index is kept here
// as one level for each variable, over the pairs (x(i-1), xi) alone. The tuples are the join of
// the levels. This gives the same answers in at most quadratic space, whatever the template.
#pragma once

#include <string>
#include <vector>

#include "graph/adjacency.h"
#include "query/automaton.h"
#include "query/syntax.h"

namespace sitepath {

// How a node has been cut down to fit a size budget.
struct NodeCuts {
  static constexpr size_t kStoredSize = 2;

  bool points_to_data = false;  // Its links are left out: a search goes on in the graph.
  bool extent_dropped = false;  // Its pages are found again from the nodes before it.
};

struct IndexLevel {
  TemplatePart::Kind kind = TemplatePart::Kind::kAnyPath;
  // Whether the variable before this one can be any page from which a path of `via` could lead on.
  bool from_every_page = false;
  bool is_cut = false;

  // The level of a constant path is one node, whose extent is the path's answer.
  Adjacency links;
  Column<NodeId> roots;
  Column<NodeCuts> cuts;
  Lists<PageId> extents;
  // For each item of `extents`, the page from which it is reached. Empty in the first level.
  Column<PageId> sources;

  size_t entries() const { return links.node_count() + links.link_count() + extents.items.size(); }

  static void columns(auto& self, auto& member) {
    member("kind", self.kind);
    member("from_every_page", self.from_every_page);
    member("is_cut", self.is_cut);
    member("links", self.links);
    member("roots", self.roots);
    member("cuts", self.cuts);
    member("extents", self.extents);
    member("sources", self.sources);
  }
};

// All the paths that a part of a template stands for. `via` holds the classes of `via_text`.
Automaton language_of(const TemplatePart& part, const std::string& via_text, const ClassSet& via,
                      const Alphabet& alphabet);

struct Index {
  std::string name;
  std::string template_text;
  std::string via_text;
  bool by_simulation = false;
  Column<ClassId> via;
  std::vector<IndexLevel> levels;

  struct Size {
    size_t nodes = 0;
    size_t edges = 0;
    size_t extent_entries = 0;
    size_t cut_nodes = 0;
  };
  Size size() const;

  static void columns(auto& self, auto& member) {
    member("name", self.name);
    member("template_text", self.template_text);
    member("via_text", self.via_text);
    member("by_simulation", self.by_simulation);
    member("via", self.via);
    member("levels", self.levels);
  }
};

}  // namespace sitepath
