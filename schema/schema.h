// A graph schema with its extents (Fernández and Suciu, §2).
//
// The graph conforms: every path from a root over links of `via` is also a path from state 0. The
// extent of a state is the pages that such paths reach in it, which is the minimal simulation.
// Extents may overlap, and on web sites they usually do.
#pragma once

#include <string>
#include <vector>

#include "graph/graph.h"
#include "query/automaton.h"

namespace sitepath {

constexpr NodeId kRootState(0);

using NodeSet = BitSet<NodeId>;

struct WrittenEdge {
  std::string from;
  std::string test;
  std::string to;
  size_t line = 0;

  static auto fields(auto& self) { return std::tie(self.from, self.test, self.to, self.line); }
};

struct Schema {
  std::string name;
  std::string via_text;
  bool inferred = false;
  Column<ClassId> via;

  std::vector<WrittenEdge> written_edges;  // Kept to be shown.
  Strings state_names;
  Adjacency edges;              // One for each state and class.
  Column<uint32_t> edge_links;  // By edge: the links of the graph that it stands for.

  Lists<PageId> extents;
  Column<uint32_t> outlinks;  // By state: all the links that leave its extent, in `via` or not.
  Lists<NodeId> overlaps;     // By state: the states whose extents meet its own.
  // By state: 1 if every path to the state reaches its whole extent, as in a DataGuide.
  Column<uint8_t> exact;

  size_t size() const { return state_names.size(); }
  // Throws InputError if no state has this name. "A/B#2" is another way to write "B from A (2)".
  NodeId state(const std::string& state_name) const;

  static void columns(auto& self, auto& member) {
    member("name", self.name);
    member("via_text", self.via_text);
    member("inferred", self.inferred);
    member("via", self.via);
    member("written_edges", self.written_edges);
    member("state_names", self.state_names);
    member("edges", self.edges);
    member("edge_links", self.edge_links);
    member("extents", self.extents);
    member("outlinks", self.outlinks);
    member("overlaps", self.overlaps);
    member("exact", self.exact);
  }
};

// The name of a further state of a section, which is entered from a state of the section `from`.
std::string entered_state_name(std::string_view section, std::string_view from);

// No state accepts.
Automaton automaton_of(const Schema& schema);

// The states and edges of a schema, before it meets a graph. State 0 is the root.
struct SchemaShape {
  Automaton automaton;
  std::vector<std::string> state_names;
  std::string via_text;
  ClassSet via;
};

// Completes a schema that has its name, via, states and edges, with one pass over the graph. Throws
// Refuted, with a shortest click path that the schema does not allow, if the graph does not
// conform.
Schema with_extents(Schema schema, const Graph& graph);

// The same for a shape, which must be deterministic.
Schema fit_schema(const std::string& name, const SchemaShape& shape, const Graph& graph);

}  // namespace sitepath
