#include "pipeline/publishing.h"

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "graph/edge_list.h"
#include "graph/store/structures.h"

namespace sitepath {
namespace {

constexpr size_t kLargestEdgeList = 2'000'000'000;

void save(const Database& database, const Definitions& definitions, const Derivation& derivation) {
  definitions.save(database);
  save_structures(database, derivation.site);
  for (const Unbuilt& unbuilt : derivation.unbuilt) {
    StructureWriter(database).finish(
        {derivation.site.crawl.id, unbuilt.definition.kind, unbuilt.definition.name},
        unbuilt.problem);
  }
}

}  // namespace

Derivation publish(const Writer& writer, Crawl crawl, GraphDraft draft, const CrawlNotes& notes,
                   const Job& job) {
  const Database& database = *writer.database();
  Definitions definitions = Definitions::load(database);
  if (job.labels) {
    for (const Definition& label : definitions.of_kind(kLabelKind)) {
      if (label.variant == kJobVariant) definitions.remove(kLabelKind, label.name);
    }
    for (const Definition& label : *job.labels) definitions.set(label);
  }
  Derivation derivation = derive(build_graph(std::move(draft)), definitions);

  database.script("PRAGMA synchronous = FULL");
  Transaction transaction(database);
  derivation.site.crawl =
      crawl.id == 0 ? begin_crawl(database, std::move(crawl)) : std::move(crawl);
  finish_crawl(database, derivation.site.crawl.id, derivation.site.graph, notes, job.keep);
  save(database, definitions, derivation);
  transaction.commit();
  return derivation;
}

Derivation import_edge_list(const std::string& file, const std::vector<std::string>& roots,
                            const Job& job) {
  GraphDraft draft = parse_edge_list(read_text_file(file, kLargestEdgeList), roots, file);
  return publish(Writer(job.db, Writer::IfMissing::kCreate), {.source = file}, std::move(draft), {},
                 job);
}

Derivation redefine(const std::string& path, std::string_view kind, const std::string& name,
                    const std::function<void(Definitions&, const Site&)>& change) {
  const Writer writer(path, Writer::IfMissing::kFail);
  const Database& database = *writer.database();
  const Site before = load_site(writer.database());
  const std::vector<StructureStatus> unbuilt_before = unbuilt_structures(database, before.crawl.id);
  Definitions definitions = Definitions::load(database);
  change(definitions, before);
  load_whole(before.graph);
  Derivation derivation = derive(before.graph, definitions);
  derivation.site.crawl = before.crawl;

  std::vector<Unbuilt> news;
  for (const Unbuilt& unbuilt : derivation.unbuilt) {
    const Definition& definition = unbuilt.definition;
    const bool is_new = std::ranges::none_of(unbuilt_before, [&](const StructureStatus& old) {
      return old.kind == definition.kind && old.name == definition.name;
    });
    if ((definition.kind == kind && definition.name == name) ||
        (is_new && definition.kind == kLabelKind))
      std::rethrow_exception(unbuilt.error);
    if (is_new) news.push_back(unbuilt);
  }
  Transaction transaction(database);
  delete_structures(database, before.crawl.id);
  save(database, definitions, derivation);
  transaction.commit();

  derivation.unbuilt = std::move(news);
  return derivation;
}

Derivation define(const std::string& path, const Definition& definition) {
  if (definition.name.empty())
    throw InputError("the name of a {} cannot be empty", definition.kind);
  try {
    return redefine(path, definition.kind, definition.name,
                    [&](Definitions& definitions, const Site&) { definitions.set(definition); });
  } catch (const BudgetSpent& error) {
    throw Unfinished("the {} is refused: {}", definition.kind, error.what());
  }
}

Derivation drop_definition(const std::string& path, std::string_view kind,
                           const std::string& name) {
  return redefine(path, kind, name, [&](Definitions& definitions, const Site&) {
    std::vector<std::string> names;
    for (const Definition& definition : definitions.of_kind(kind)) names.push_back(definition.name);
    if (!definitions.remove(kind, name))
      throw InputError("there is no {} '{}'{}", kind, name, suggestion(name, names));
  });
}

}  // namespace sitepath
