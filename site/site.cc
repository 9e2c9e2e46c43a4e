#include "site/site.h"

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "graph/store/definitions.h"
#include "graph/store/structures.h"

namespace sitepath {
namespace {

constexpr const char* kGraphKind = "graph";

}  // namespace

const Schema& Site::schema(const std::string& name) const {
  std::vector<std::string> names;
  for (const Schema& candidate : schemas) {
    if (candidate.name == name) return candidate;
    names.push_back(candidate.name);
  }
  for (const StructureStatus& unbuilt :
       database ? unbuilt_structures(*database, crawl.id) : std::vector<StructureStatus>()) {
    if (unbuilt.kind == kSchemaKind && unbuilt.name == name)
      throw InputError("the schema '{}' is not in use: {}", name, unbuilt.problem);
  }
  throw InputError("there is no schema '{}'{}", name, suggestion(name, names));
}

const Schema& Site::main_schema() const {
  return schemas.empty() || std::ranges::count(schemas, "down", &Schema::name) > 0 ? schema("down")
                                                                                   : schemas[0];
}

Site load_site(const std::shared_ptr<const Database>& database, std::optional<int64_t> crawl) {
  Site site{database, choose_crawl(*database, crawl)};
  const std::vector<Graph> graphs = load_structures<Graph>(database, site.crawl.id, kGraphKind);
  if (graphs.empty()) database->fail_damaged("a crawl has no graph");
  site.graph = graphs[0];
  site.schemas = load_structures<Schema>(database, site.crawl.id, kSchemaKind);
  site.indexes = load_structures<Index>(database, site.crawl.id, kIndexKind);
  site.views = load_structures<View>(database, site.crawl.id, kViewKind);
  return site;
}

void save_structures(const Database& database, const Site& site) {
  const int64_t crawl = site.crawl.id;
  save_structure(database, {crawl, kGraphKind, ""}, site.graph);
  for (const Schema& schema : site.schemas)
    save_structure(database, {crawl, kSchemaKind, schema.name}, schema);
  for (const Index& index : site.indexes)
    save_structure(database, {crawl, kIndexKind, index.name}, index);
  for (const View& view : site.views) save_structure(database, {crawl, kViewKind, view.name}, view);
}

}  // namespace sitepath
