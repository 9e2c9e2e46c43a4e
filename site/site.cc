#include "site/site.h"

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "graph/store/notes.h"
#include "graph/store/structures.h"

namespace sitepath {

const Schema& Site::schema(const std::string& name) const {
  std::vector<std::string> names;
  for (const Schema& candidate : schemas) {
    if (candidate.name == name) return candidate;
    names.push_back(candidate.name);
  }
  if (const auto problems = unbuilt(StructureKind::kSchema); problems.contains(name))
    throw InputError("the schema '{}' is not in use: {}", name, problems.at(name));
  throw InputError("there is no schema '{}'{}", name, suggestion(name, names));
}

std::map<std::string, std::string> Site::unbuilt(StructureKind kind) const {
  if (!database) return {};
  return unbuilt_structures(*database, crawl.id, kind);
}

const Schema& Site::main_schema() const {
  return schemas.empty() || std::ranges::count(schemas, "down", &Schema::name) > 0 ? schema("down")
                                                                                   : schemas[0];
}

Site load_site(const std::shared_ptr<const Database>& database, std::optional<int64_t> crawl) {
  Site site{database, choose_crawl(*database, crawl)};
  const std::vector<Graph> graphs =
      load_structures<Graph>(database, site.crawl.id, StructureKind::kGraph);
  if (graphs.empty()) database->fail_damaged("a crawl has no graph");
  Graph& graph = site.graph = graphs[0];
  if (graph.standings.empty() && !graph.imported) {
    for (const auto& [page, reason] : unanswered_pages(*database, site.crawl.rows_of, graph))
      graph.failed_in_format_1.push_back(page);
  }
  site.schemas = load_structures<Schema>(database, site.crawl.id, StructureKind::kSchema);
  site.indexes = load_structures<Index>(database, site.crawl.id, StructureKind::kIndex);
  site.views = load_structures<View>(database, site.crawl.id, StructureKind::kView);
  return site;
}

void save_site(const Database& database, const Site& site, const std::vector<Unbuilt>& unbuilt) {
  StructureWriter writer(database, site.crawl.id);
  // Only a stored graph gains by this column, so it takes no memory while the site is derived.
  Graph graph = site.graph;
  graph.links.add_in_classes();
  writer.add(StructureKind::kGraph, "", graph);
  for (const Schema& schema : site.schemas) writer.add(StructureKind::kSchema, schema.name, schema);
  for (const Index& index : site.indexes) writer.add(StructureKind::kIndex, index.name, index);
  for (const View& view : site.views) writer.add(StructureKind::kView, view.name, view);
  for (const Unbuilt& each : unbuilt) writer.add_unbuilt(each.kind, each.name, each.problem);
  writer.finish();
}

}  // namespace sitepath
