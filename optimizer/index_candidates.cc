#include <fmt/core.h>

#include "indexer/index_lookup.h"
#include "optimizer/planning.h"
#include "query/automaton_ops.h"

namespace sitepath {

void add_index_candidates(Planning& planning) {
  for (const Index& index : planning.site.indexes) {
    const IndexLevel& level = index.levels[0];
    for (const size_t path : planning.paths) {
      const Automaton& automaton = planning.automata[path];
      if (level.kind != TemplatePart::Kind::kAnyPath ||
          !planning.plan.query.paths[path].is_rooted() ||
          !planning.plan.query.paths[path].labels.empty() ||
          !automaton.is_plain_within(ClassSet::of(index.via.all())))
        continue;
      planning.offer(path, {.technique = Technique::kIndex,
                            .description = fmt::format("look it up in the index '{}'", index.name),
                            .cost = {0, planning.naive[path].cost.steps *
                                            static_cast<double>(level.links.link_count()) /
                                            (planning.costs.links() + 1)},
                            .automaton = empty_path(),
                            .starts = [&level, automaton](const Terrain& graph) {
                              std::vector<Position> starts;
                              for (const PageId page : look_up_pages(level, automaton, graph))
                                starts.push_back({page, StateId(0)});
                              return starts;
                            }});
    }
  }
}

}  // namespace sitepath
