// What the planner's cost model knows of a graph, beside the size of each label class.
#pragma once

#include "graph/column.h"

namespace sitepath {

struct Graph;

struct Statistics {
  double mean_depth = 0;
  // By class: the mean number of links that a search looks at next, after taking a link of the
  // class forwards or backwards. Hubs make these far from the mean degree.
  Column<float> next_forward;
  Column<float> next_backward;

  static Statistics of(const Graph& graph);
  static void columns(auto& self, auto& member) {
    member("mean_depth", self.mean_depth);
    member("next_forward", self.next_forward);
    member("next_backward", self.next_backward);
  }
};

}  // namespace sitepath
