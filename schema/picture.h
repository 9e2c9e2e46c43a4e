// A schema as people see it: states with their sizes and example pages, and edges with tests.
#pragma once

#include <string>
#include <vector>

#include "schema/schema.h"

namespace sitepath {

struct SchemaPicture {
  struct State {
    std::string name;
    size_t pages;
    PageList examples;  // The shallowest few.
  };
  struct Edge {
    NodeId from;
    NodeId to;
    std::string test;
    uint64_t links;
  };

  std::vector<State> states;
  std::vector<Edge> edges;
  size_t hidden_edges = 0;
};

SchemaPicture picture_of(const Schema& schema, const Graph& graph);

// A schema over the same links with one state for each of the largest sections, or the schema
// itself if it has that few states.
Schema coarse_schema(const Schema& schema, const Graph& graph);

// Keeps enough edges to reach every state, and the heaviest of the rest, up to two for each state.
SchemaPicture with_main_edges(SchemaPicture picture);

}  // namespace sitepath
