#include "pipeline/publishing.h"

#include <algorithm>
#include <future>
#include <utility>

#include "base/allocator.h"
#include "graph/edge_list.h"

namespace sitepath {
namespace {

constexpr size_t kLargestEdgeList = 2'000'000'000;

void save(const Database& database, const Definitions& definitions, const Derivation& derivation) {
  definitions.save(database);
  save_site(database, derivation.site, derivation.unbuilt);
}

Derivation derive_with_tree(Graph graph, TreeClues clues, const Job& job,
                            const Definitions& definitions) {
  std::vector<std::string> warnings;
  if (!graph.imported) {
    Filing filing = file_pages(graph, std::exchange(clues, {}), job.tree);
    plant_tree(graph, std::move(filing.tree));
    warnings = std::move(filing.warnings);
  }
  release_free_memory();
  Derivation derivation = derive(std::move(graph), definitions);
  derivation.warnings = std::move(warnings);
  return derivation;
}

void replace_job_labels(const std::vector<LabelDefinition>& labels, Definitions& definitions) {
  const std::vector<LabelDefinition> old_labels = definitions.all<LabelDefinition>();
  for (const LabelDefinition& label : old_labels) {
    if (label.is_from_job) definitions.remove<LabelDefinition>(label.name);
  }
  for (const LabelDefinition& label : labels) definitions.set(label);
}

EarlierDerivation load_derivation(const std::shared_ptr<const Database>& database) {
  EarlierDerivation earlier{load_site(database), Definitions::load(*database)};
  for (const StructureKind kind : {StructureKind::kLabel, StructureKind::kSchema,
                                   StructureKind::kIndex, StructureKind::kView}) {
    for (const auto& [name, problem] : earlier.site.unbuilt(kind))
      earlier.unbuilt.push_back({kind, name, problem});
  }
  return earlier;
}

[[noreturn]] void refuse_definition(const Unbuilt& unbuilt) {
  try {
    std::rethrow_exception(unbuilt.error);
  } catch (const BudgetSpent& error) {
    throw Unfinished("the {} is refused: {}", name_of(unbuilt.kind), error.what());
  }
}

// Of the site, the result holds only the crawl: what was kept reads its columns through the
// writer's connection, and must not outlive it.
Derivation store_change(const Writer& writer, StructureKind kind, const std::string& name,
                        const std::function<void(Definitions&, const Site&)>& change) {
  EarlierDerivation earlier = load_derivation(writer.database());
  // Without its problem, the definition that is being changed is tried again. A label's problem
  // stays, since it is what makes the labels be tried again.
  std::erase_if(earlier.unbuilt, [&](const Unbuilt& old) {
    return kind != StructureKind::kLabel && old.kind == kind && old.name == name;
  });
  Definitions definitions = earlier.definitions;
  change(definitions, earlier.site);
  Derivation derivation = derive_again(earlier, definitions);

  std::vector<Unbuilt> news;
  for (const Unbuilt& unbuilt : derivation.unbuilt) {
    const bool is_new = std::ranges::none_of(earlier.unbuilt, [&](const Unbuilt& old) {
      return old.kind == unbuilt.kind && old.name == unbuilt.name;
    });
    if ((unbuilt.kind == kind && unbuilt.name == name) ||
        (is_new && unbuilt.kind == StructureKind::kLabel))
      refuse_definition(unbuilt);
    if (is_new) news.push_back(unbuilt);
  }
  Transaction transaction(*writer.database(), Transaction::Durability::kAtOnce);
  save(*writer.database(), definitions, derivation);
  transaction.commit();
  return {{.crawl = derivation.site.crawl}, std::move(news), std::move(derivation.attempts)};
}

}  // namespace

Derivation publish(const Writer& writer, Publication publication, const Job& job) {
  const Database& database = *writer.database();
  Crawl& crawl = publication.crawl;
  Definitions definitions = Definitions::load(database);
  if (job.labels) replace_job_labels(*job.labels, definitions);
  release_free_memory();
  std::optional<Transaction> transaction;
  // The rows of pages and links need neither the tree nor the labels, so they are written while
  // those are derived. The two threads share only columns that lie in memory, which neither
  // changes.
  std::future<void> written =
      std::async(std::launch::async, [&, plain = publication.graph]() mutable {
        transaction.emplace(database, Transaction::Durability::kAtOnce);
        if (crawl.id == 0) crawl = begin_crawl(database, std::move(crawl));
        finish_crawl(database, crawl, std::exchange(plain, {}), publication.notes, job.keep);
      });
  Derivation derivation = derive_with_tree(std::move(publication.graph),
                                           std::move(publication.clues), job, definitions);
  written.get();
  // These warnings are not stored, so the next crawl must derive them again.
  if (!derivation.warnings.empty()) forget_inputs(database, crawl.id);
  derivation.site.crawl = std::move(crawl);
  write_tree_rows(database, derivation.site.crawl.id, derivation.site.graph.tree);
  save(database, definitions, derivation);
  transaction->commit();
  return derivation;
}

Derivation publish_as_repeat(const Writer& writer, const Crawl& crawl, const Job& job) {
  const Database& database = *writer.database();
  const EarlierDerivation earlier = load_derivation(writer.database());
  Definitions definitions = earlier.definitions;
  if (job.labels) replace_job_labels(*job.labels, definitions);
  Derivation derivation = derive_again(earlier, definitions);
  derivation.site.crawl = crawl;

  Transaction transaction(database, Transaction::Durability::kAtOnce);
  finish_as_repeat(database, crawl, earlier.site.crawl, job.keep);
  save(database, definitions, derivation);
  transaction.commit();
  return {{.crawl = crawl}, std::move(derivation.unbuilt), std::move(derivation.attempts)};
}

Import import_edge_list(const std::string& file, const std::vector<std::string>& roots,
                        const Job& job) {
  EdgeList list = parse_edge_list(read_text_file(file, kLargestEdgeList), roots, file);
  const Writer writer(job.db, Writer::IfMissing::kCreate);
  return {publish(writer, {.crawl = {.source = file}, .graph = build_graph(std::move(list.draft))},
                  job),
          std::move(list.warnings)};
}

Derivation redefine(const std::string& path, StructureKind kind, const std::string& name,
                    const std::function<void(Definitions&, const Site&)>& change) {
  Derivation outcome = store_change(Writer(path, Writer::IfMissing::kFail), kind, name, change);
  outcome.site = load_site(open_for_reading(path), outcome.site.crawl.id);
  return outcome;
}

}  // namespace sitepath
