#include "site/view.h"

#include <array>

#include "base/error.h"
#include "base/wording.h"
#include "query/compile.h"
#include "query/ground.h"
#include "query/located_error.h"
#include "query/parser.h"
#include "query/traversal.h"

namespace sitepath {

View build_view(const std::string& name, const std::string& path_text, const Graph& graph,
                size_t most_pairs) {
  constexpr size_t kSampleSize = 64;
  // A path with few answers can still walk the whole site from every page.
  const size_t most_visits = 20 * std::max(most_pairs, kDefaultViewBudget);
  Meter meter;
  const ViaPath route = parse_path(path_text);
  Traversal traversal(pointing_into(path_text, [&] { return compile(route, graph.alphabet); }),
                      Terrain::of(graph, meter));
  const Adjacency& edges = graph.edges_with(ground_of(route.via, graph.alphabet).classes);
  const size_t pages = graph.page_count();
  std::vector<Arc> pairs;
  for (const size_t stride : {pages / kSampleSize + 1, size_t{1}}) {
    pairs.clear();
    size_t links_read = 0;
    for (size_t source = stride / 2; source < pages; source += stride) {
      traversal.run(std::array{PageId(source)});
      for (const PageId target : traversal.accepted())
        pairs.push_back({PageId(source), target, ClassId(0)});
      for (const Position position : traversal.reached())
        links_read += 1 + edges.out.length(position.page) / 8;
      const size_t scale = (stride + 1) / 2;  // A sample must be well over to count.
      if (pairs.size() * scale <= most_pairs && links_read * scale <= most_visits) continue;
      throw BudgetSpent(
          "it would {}, and the budget is {}; try 'via tree' or 'via down', a path that does not "
          "start with '*', "
          "or a larger --budget",
          pairs.size() * scale <= most_pairs
              ? "walk most of the site from every page"
              : "hold about " + counted(pairs.size() * stride * pages / (source + 1), "pair"),
          counted(most_pairs, "pair"));
    }
  }
  return {name, path_text, Adjacency::from_sorted(pages, pairs)};
}

}  // namespace sitepath
