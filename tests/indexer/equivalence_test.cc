#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "indexer/index_builder.h"
#include "site/labelling.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

using Classes = std::set<std::set<PageId>>;

Classes extents_of(const Index& index) {
  Classes classes;
  for (size_t node = 0; node < index.levels[0].extents.size(); ++node)
    classes.emplace(index.levels[0].extents[node].begin(), index.levels[0].extents[node].end());
  return classes;
}

// The greatest relation by its definition: drop pairs that break it until none does.
Classes naive_classes(const Graph& graph, bool both_ways) {
  PageList pages = graph.all_pages();
  std::erase_if(pages, [&](PageId page) { return graph.facts[page].depth == PageFacts::kNoDepth; });
  std::map<PageId, std::vector<std::pair<PageId, ClassId>>> incoming;
  std::set<std::pair<PageId, PageId>> related;
  for (const PageId page : pages) {
    graph.links.for_each_out(page, [&](LinkId, PageId target, ClassId label) {
      incoming[target].emplace_back(page, label);
    });
    for (const PageId other : pages) related.emplace(page, other);
  }
  const auto is_matched = [&](PageId page, PageId by) {
    return (graph.facts[page].depth != 0 || graph.facts[by].depth == 0) &&
           std::ranges::all_of(incoming[page], [&](const auto& link) {
             return std::ranges::any_of(incoming[by], [&](const auto& other) {
               return link.second == other.second && related.contains({link.first, other.first});
             });
           });
  };
  for (size_t before = 0; before != related.size();) {
    before = related.size();
    for (const auto& [a, b] : std::set(related)) {
      if (is_matched(a, b)) continue;
      related.erase({a, b});
      if (both_ways) related.erase({b, a});
    }
  }
  std::map<PageId, std::set<PageId>> alike;
  for (const auto& [a, b] : related) {
    if (related.contains({b, a})) alike[a].insert(b);
  }
  Classes classes;
  for (const auto& [page, members] : alike) classes.insert(members);
  return classes;
}

TEST(OneIndex, EqualsANaiveRefinementOnRandomGraphs) {
  oracle::Generator random(3);
  int coarser = 0;
  for (int round = 0; round < 400; ++round) {
    oracle::Graph model = random.graph(24);
    for (oracle::Link& link : model.links) link.in_nav = false;
    const Graph graph = site_in_memory(model, Definitions()).graph;
    const Classes bisimilar = extents_of(build_index({.template_text = "<path> x"}, graph));
    const Classes similar =
        extents_of(build_index({.template_text = "<path> x", .by_simulation = true}, graph));
    ASSERT_EQ(bisimilar, naive_classes(graph, true)) << describe(model);
    ASSERT_EQ(similar, naive_classes(graph, false)) << describe(model);
    coarser += similar.size() < bisimilar.size() ? 1 : 0;
  }
  EXPECT_GT(coarser, 0);
}

// Refining a level at a time would take 10^10 steps here, and not finish.
TEST(OneIndex, HandlesALongChainWithAHub) {
  std::string edges;
  for (int i = 0; i < 100'000; ++i) edges += fmt::format("{0} a {1}, {0} b hub,", i, i + 1);
  Graph graph = graph_of(edges);
  label_graph(graph, {});
  EXPECT_EQ(build_index({.template_text = "<path> x"}, graph).size().nodes, 100'002);
}

}  // namespace
}  // namespace sitepath
