#include "pipeline/derivation.h"

#include <algorithm>
#include <future>
#include <iterator>
#include <limits>
#include <set>

#include "base/allocator.h"
#include "indexer/index_builder.h"
#include "pipeline/definition_tests.h"
#include "pipeline/schema_file.h"
#include "query/link_test.h"
#include "query/parser.h"
#include "schema/inference.h"
#include "site/labelling.h"
#include "site/relabelling.h"
#include "site/section_labels.h"
#include "site/tree/section_names.h"

namespace sitepath {
namespace {

void apply_labels(const Definitions& definitions, Derivation& derivation) {
  derivation.attempts.emplace_back("labels");
  Graph& graph = derivation.site.graph;
  std::vector<NamedTest> labels = infer_section_labels(graph);
  add_section_labels(graph, labels);
  for (const LabelDefinition& label : definitions.all<LabelDefinition>()) {
    std::erase_if(labels, [&](const NamedTest& other) { return other.name == label.name; });
    if (label.test) labels.push_back({label.name, parse_test(*label.test)});
  }
  const std::vector<Test> comparisons = comparisons_in(definitions);
  while (true) {
    try {
      return label_graph(graph, labels, comparisons);
    } catch (const LabelError& error) {
      const auto* definition = definitions.find<LabelDefinition>(error.label());
      if (definition == nullptr || definition->is_from_job) throw;
      derivation.unbuilt.push_back(
          {StructureKind::kLabel, error.label(), error.what(), false, std::current_exception()});
      std::erase_if(labels, [&](const NamedTest& label) { return label.name == error.label(); });
    }
  }
}

bool has_same_labels(const EarlierDerivation& earlier, const Definitions& definitions) {
  const auto comparisons = [](const Definitions& all) {
    std::set<std::string> names;
    for (const Test& test : comparisons_in(all)) names.insert(comparison_label(test));
    return names;
  };
  return earlier.definitions.all<LabelDefinition>() == definitions.all<LabelDefinition>() &&
         comparisons(earlier.definitions) == comparisons(definitions) &&
         // Labelling again is how the labels that do not hold are found again.
         std::none_of(earlier.unbuilt.begin(), earlier.unbuilt.end(),
                      [](const Unbuilt& each) { return each.kind == StructureKind::kLabel; });
}

Schema build(const SchemaDefinition& schema, const Graph& graph) {
  if (schema.written)
    return check_schema(schema.name, parse_schema_file(*schema.written, schema.name), graph);
  return infer_schema(schema.name, schema.via, graph,
                      schema.most_states > 0 ? schema.most_states : kDefaultStateBudget);
}

Index build(const IndexDefinition& index, const Graph& graph) {
  // A 1-index is never much larger than the graph, so the default ones need no budget.
  const size_t budget = index.most_entries > 0 ? index.most_entries
                        : index.is_default     ? std::numeric_limits<size_t>::max()
                                               : kDefaultIndexBudget;
  return build_index(
      {index.name, index.index_template, index.via, index.by_simulation, budget, index.is_default},
      graph);
}

View build(const ViewDefinition& view, const Graph& graph) {
  return build_view(view.name, view.path, graph,
                    view.most_pairs > 0 ? view.most_pairs : kDefaultViewBudget);
}

// Builds the schemas, indexes and views of a graph that has its labels.
class StructureBuilder {
 public:
  // `earlier` may be null.
  StructureBuilder(const Definitions& definitions, const EarlierDerivation* earlier,
                   Derivation& derivation)
      : definitions_(definitions), earlier_(earlier), derivation_(derivation) {
    if (earlier != nullptr) change_.emplace(earlier->site.graph, derivation.site.graph);
  }

  void run() {
    // Schemas and indexes are built side by side, unless the two together would take much memory,
    // or the graph is a stored one, whose columns only one thread may load.
    constexpr size_t kMostLinksSideBySide = 2'000'000;
    const bool is_side_by_side =
        earlier_ == nullptr && derivation_.site.graph.link_count() <= kMostLinksSideBySide;
    std::future<Record> indexes =
        std::async(is_side_by_side ? std::launch::async : std::launch::deferred,
                   [this] { return add_all<IndexDefinition>(&Site::indexes); });
    // An index takes the most memory to build, so then it is built before the schemas hold theirs.
    if (!is_side_by_side) indexes.wait();
    note(add_all<SchemaDefinition>(&Site::schemas));
    note(indexes.get());
    note(add_all<ViewDefinition>(&Site::views));
  }

 private:
  // What was done for the structures of one kind. Its members are those of a Derivation.
  struct Record {
    std::vector<Unbuilt> unbuilt;
    std::vector<std::string> attempts;
  };

  void note(const Record& record) {
    std::ranges::copy(record.unbuilt, std::back_inserter(derivation_.unbuilt));
    std::ranges::copy(record.attempts, std::back_inserter(derivation_.attempts));
  }

  template <class Definition, class Structure>
  Record add_all(std::vector<Structure> Site::*list) {
    Record record;
    for (const Definition& definition : definitions_.all<Definition>()) {
      if (!applies_to(definition, derivation_.site.graph)) continue;
      if (is_untouched(definition) && keep(definition, list, record)) continue;
      record.attempts.push_back(fmt::format("{} {}", name_of(Definition::kKind), definition.name));
      try {
        (derivation_.site.*list).push_back(build(definition, derivation_.site.graph));
      } catch (const Error& error) {
        record.unbuilt.push_back({Definition::kKind, definition.name, error.what(),
                                  is_default(definition), std::current_exception()});
      }
      release_free_memory();
    }
    return record;
  }

  // Takes over the earlier outcome, whether that was a structure or a problem, if there is one.
  template <class Definition, class Structure>
  bool keep(const Definition& definition, std::vector<Structure> Site::*list, Record& record) {
    if (const Structure* old = find_named(earlier_->site.*list, definition.name)) {
      (derivation_.site.*list).push_back(renumbered(*old));
      return true;
    }
    for (const Unbuilt& unbuilt : earlier_->unbuilt) {
      if (unbuilt.kind != Definition::kKind || unbuilt.name != definition.name) continue;
      record.unbuilt.push_back(
          {unbuilt.kind, unbuilt.name, unbuilt.problem, is_default(definition)});
      return true;
    }
    return false;
  }

  template <class Definition>
  bool is_untouched(const Definition& definition) const {
    const Definition* old =
        earlier_ != nullptr ? earlier_->definitions.find<Definition>(definition.name) : nullptr;
    if (old == nullptr || *old != definition) return false;
    for (const Test& test : simple_tests_in(definition)) {
      if (test.kind == Test::Kind::kName && !change_->keeps_label(test.value)) return false;
    }
    try {
      return keeps_its_classes(definition);
    } catch (const InputError&) {
      return false;  // Its `via` names no label, and building it will say so.
    }
  }

  bool keeps_its_classes(const SchemaDefinition& schema) const {
    const ClassSet via = via_classes(schema.via, derivation_.site.graph.alphabet);
    return change_->keeps_classes(via) && (schema.written || change_->keeps_sections(via));
  }
  bool keeps_its_classes(const IndexDefinition& index) const {
    return change_->keeps_classes(via_classes(index.via, derivation_.site.graph.alphabet));
  }
  // A view holds pairs of pages, and no classes.
  static bool keeps_its_classes(const ViewDefinition&) { return true; }

  Schema renumbered(const Schema& schema) const { return change_->renumbered(schema); }
  Index renumbered(const Index& index) const { return change_->renumbered(index); }
  static View renumbered(const View& view) { return view; }

  const Definitions& definitions_;
  const EarlierDerivation* earlier_;
  Derivation& derivation_;
  std::optional<Relabelling> change_;
};

}  // namespace

Derivation derive(Graph graph, const Definitions& definitions) {
  Derivation derivation{.site = {.graph = std::move(graph)}};
  apply_labels(definitions, derivation);
  StructureBuilder(definitions, nullptr, derivation).run();
  return derivation;
}

Derivation derive_again(const EarlierDerivation& earlier, const Definitions& definitions) {
  Derivation derivation{.site = {.crawl = earlier.site.crawl, .graph = earlier.site.graph}};
  if (!has_same_labels(earlier, definitions)) apply_labels(definitions, derivation);
  StructureBuilder(definitions, &earlier, derivation).run();
  return derivation;
}

}  // namespace sitepath
