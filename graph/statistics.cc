#include "graph/statistics.h"

#include "graph/graph.h"

namespace sitepath {

Statistics Statistics::of(const Graph& graph) {
  const size_t classes = graph.alphabet.class_count();
  std::vector<double> forward(classes);
  std::vector<double> backward(classes);
  double depths = 0;
  for (const PageId page : Ids<PageId>(graph.page_count()))
    depths += std::max(graph.facts[page].depth, 0);
  for (const Adjacency* edges : {&graph.links, &graph.tree.edges}) {
    for (const PageId page : Ids<PageId>(edges->node_count())) {
      const auto in_degree = static_cast<double>(edges->in.length(page));
      edges->for_each_out(page, [&](LinkId, PageId target, ClassId label) {
        forward[label] += static_cast<double>(edges->out.length(target));
        backward[label] += in_degree;
      });
    }
  }
  const auto means = [&](const std::vector<double>& sums) {
    std::vector<float> result(classes);
    for (size_t label = 0; label < classes; ++label)
      result[label] = static_cast<float>(sums[label] / graph.alphabet.class_sizes[label]);
    return Column(std::move(result));
  };
  return {depths / std::max(static_cast<double>(graph.page_count()), 1.0), means(forward),
          means(backward)};
}

}  // namespace sitepath
