// How the time to build a 1-index grows from one to ten million links.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <random>

#include "graph/graph_draft.h"
#include "indexer/index_builder.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

enum Shape { kRandom, kSite, kChain };

constexpr uint32_t kLinksPerPage = 10;

// kRandom: links go anywhere. kSite: a tree of eight children, with links to the parent and the
// root. kChain: each page links to the next, and to a few hubs.
Graph make_graph(Shape shape, uint32_t links) {
  const uint32_t pages = links / kLinksPerPage;
  GraphDraft draft{.imported = true, .roots = {0}};
  std::mt19937 random(1);
  for (uint32_t label = 0; label < kLinksPerPage; ++label)
    draft.texts.intern(fmt::format("l{}", label));
  for (uint32_t page = 0; page < pages; ++page) {
    draft.pages.push_back({.url = draft.urls.intern(fmt::format("{:07}", page))});
    for (uint32_t i = 0; i < kLinksPerPage; ++i) {
      const auto draw = static_cast<uint32_t>(random());
      if (shape == kRandom) draft.links.push_back({page, draw % pages, i % 4, {}});
      if (shape == kSite)
        draft.links.push_back({page,
                               i < 8    ? (8 * page + i + 1) % pages
                               : i == 8 ? page / 8
                                        : 0,
                               i < 8 ? draw % 2 : i,
                               {}});
      if (shape == kChain) draft.links.push_back({page, i == 0 ? (page + 1) % pages : i, i, {}});
    }
  }
  Graph graph = build_graph(std::move(draft));
  label_graph(graph, {});
  return graph;
}

void one_index(benchmark::State& state, Shape shape) {
  const Graph graph = make_graph(shape, static_cast<uint32_t>(state.range(0)));
  while (state.KeepRunning()) {
    state.counters["nodes"] = static_cast<double>(
        build_index({.template_text = "<path> x", .budget = ~size_t{0}}, graph).size().nodes);
  }
}

void sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(1'000'000)->Arg(10'000'000)->Unit(benchmark::kMillisecond)->MinTime(3);
}

BENCHMARK_CAPTURE(one_index, random, kRandom)->Apply(sizes);
BENCHMARK_CAPTURE(one_index, site, kSite)->Apply(sizes);
BENCHMARK_CAPTURE(one_index, chain, kChain)->Apply(sizes);

}  // namespace
}  // namespace sitepath
