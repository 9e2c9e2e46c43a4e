#include "pipeline/derivation.h"

#include <algorithm>
#include <limits>

#include "indexer/index_builder.h"
#include "pipeline/schema_file.h"
#include "query/link_test.h"
#include "query/parser.h"
#include "schema/inference.h"
#include "site/labelling.h"
#include "site/section_labels.h"
#include "site/view.h"

namespace sitepath {
namespace {

// Splitting the label classes by these makes every stored structure exact.
std::vector<Test> comparisons_in(const Definitions& definitions) {
  std::vector<Test> found;
  for (const char* kind : {kSchemaKind, kIndexKind}) {
    for (const Definition& definition : definitions.of_kind(kind))
      collect_comparisons({Path(), parse_optional_test(definition.via)}, found);
  }
  for (const Definition& schema : definitions.of_kind(kSchemaKind)) {
    if (!schema.text.empty())
      std::ranges::move(comparisons_in(parse_schema_file(schema.text, schema.name)),
                        std::back_inserter(found));
  }
  for (const Definition& index : definitions.of_kind(kIndexKind)) {
    for (const TemplatePart& part : parse_template(index.text))
      collect_comparisons({part.path, std::nullopt}, found);
  }
  for (const Definition& view : definitions.of_kind(kViewKind))
    collect_comparisons(parse_path(view.text), found);
  return found;
}

void apply_labels(const Definitions& definitions, Derivation& derivation) {
  Graph& graph = derivation.site.graph;
  std::vector<NamedTest> labels = infer_section_labels(graph);
  for (const Definition& label : definitions.of_kind(kLabelKind)) {
    std::erase_if(labels, [&](const NamedTest& other) { return other.name == label.name; });
    if (!label.text.empty()) labels.push_back({label.name, parse_test(label.text)});
  }
  const std::vector<Test> comparisons = comparisons_in(definitions);
  while (true) {
    try {
      return label_graph(graph, labels, comparisons);
    } catch (const LabelError& error) {
      const Definition* definition = definitions.find(kLabelKind, error.label());
      if (definition == nullptr || definition->variant == kJobVariant) throw;
      derivation.unbuilt.push_back({*definition, error.what(), std::current_exception()});
      std::erase_if(labels, [&](const NamedTest& label) { return label.name == error.label(); });
    }
  }
}

Schema make_schema(const Definition& definition, const Graph& graph) {
  if (!definition.text.empty())
    return check_schema(definition.name, parse_schema_file(definition.text, definition.name),
                        graph);
  return infer_schema(definition.name, definition.via, graph,
                      definition.budget > 0 ? definition.budget : kDefaultStateBudget);
}

Index make_index(const Definition& definition, const Graph& graph) {
  const bool is_default = definition.variant == kDefaultVariant;
  // A 1-index is never much larger than the graph, so the default ones need no budget.
  const size_t budget = definition.budget > 0 ? definition.budget
                        : is_default          ? std::numeric_limits<size_t>::max()
                                              : kDefaultIndexBudget;
  return build_index({definition.name, definition.text, definition.via,
                      definition.variant == kSimulationVariant, budget, is_default},
                     graph);
}

View make_view(const Definition& definition, const Graph& graph) {
  return build_view(definition.name, definition.text, graph,
                    definition.budget > 0 ? definition.budget : kDefaultViewBudget);
}

template <class Structure>
void build_all(const std::vector<Definition>& definitions,
               Structure (*make)(const Definition&, const Graph&), std::vector<Structure>& built,
               Derivation& derivation) {
  for (const Definition& definition : definitions) {
    try {
      built.push_back(make(definition, derivation.site.graph));
    } catch (const Error& error) {
      derivation.unbuilt.push_back({definition, error.what(), std::current_exception()});
    }
  }
}

}  // namespace

Derivation derive(Graph graph, const Definitions& definitions) {
  Derivation derivation{.site = {.graph = std::move(graph)}};
  Site& site = derivation.site;
  apply_labels(definitions, derivation);
  build_all(definitions.of_kind(kSchemaKind), make_schema, site.schemas, derivation);
  build_all(definitions.of_kind(kIndexKind), make_index, site.indexes, derivation);
  build_all(definitions.of_kind(kViewKind), make_view, site.views, derivation);
  return derivation;
}

}  // namespace sitepath
