#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "experiments/experiments.h"
#include "experiments/ideal_pruning.h"
#include "graph/edge_list.h"
#include "optimizer/engine.h"
#include "schema/inference.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

Site site_with_inferred_schema(const std::string& edges) {
  Site site{.graph = build_graph(parse_edge_list(edges, {}, "edges").draft)};
  label_graph(site.graph, {});
  site.schemas = {infer_schema("all", "", site.graph)};
  return site;
}

}  // namespace

AreaSite area_site(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](size_t count) { return random() % count; };
  AreaSite site;
  std::vector<size_t> sizes;
  const size_t areas = 10 + below(50);
  for (size_t area = 0; area < areas; ++area) {
    const size_t size = sizes.emplace_back(5 + below(120));
    const auto link = [&](size_t from, std::string_view label, size_t to) {
      site.edges += fmt::format("{0}/{1}\t{2}\t{0}/{3}\n", area, from, label, to);
    };
    for (size_t page = 1; page < size; ++page) {
      const size_t parent = below(page);
      link(parent, "more", page);
      link(page, "up", parent);
    }
    for (size_t i = 0; i < 2 * size; ++i) {
      const size_t from = below(size);
      link(from, "also", below(size));
    }
    if (area == 0) continue;
    const size_t above = below(area);
    const std::string& label = site.areas.emplace_back(fmt::format("Area{}", area));
    site.edges += fmt::format("{}/{}\t{}\t{}/0\n", above, below(sizes[above]), label, area);
  }
  return site;
}

ExperimentResult pruning_of_areas(const std::vector<unsigned>& seeds) {
  Table table({"seed", "areas", "states", "naive", "pruned", "ideal", "worst_ratio"});
  for (const unsigned seed : seeds) {
    const AreaSite made = area_site(seed);
    const Site site = site_with_inferred_schema(made.edges);
    uint64_t pruned = 0;
    uint64_t ideal = 0;
    double worst = 0;
    for (const std::string& area : made.areas) {
      const Answer answer = run_query(site, fmt::format("*.{}.*", area),
                                      {.plan = {Technique::kPrune}, .count_only = true});
      const uint64_t least = links_on_paths_to_answers(answer.plan.written.paths[0], site.graph);
      pruned += answer.stats.edges;
      ideal += least;
      worst = std::max(worst, static_cast<double>(answer.stats.edges) / static_cast<double>(least));
    }
    const size_t count = made.areas.size();
    table.add(seed, count + 1, site.schemas[0].size(), site.graph.link_count(), pruned / count,
              ideal / count, std::round(100 * worst) / 100);
  }
  return {"cyclic-areas",
          "Inferred schemas on sites of cyclic areas",
          "The query is *.AREA.* for each area in turn. Links are means over the areas, and the "
          "ratio is of pruned to ideal links.",
          std::move(table),
          1,
          {"naive", "pruned", "ideal"}};
}

}  // namespace sitepath
