#include "schema/inference.h"

#include <optional>

#include "base/error.h"
#include "query/automaton_ops.h"
#include "query/parser.h"
#include "schema/guide_builder.h"

namespace sitepath {
namespace {

Schema try_inference(const std::string& name, SchemaShape shape, const Graph& graph,
                     size_t most_states) {
  if (most_states > 1) {
    const Adjacency links = graph.edges_with(shape.via).forward_part(shape.via);
    const Sections sections = divide_into_sections(graph.alphabet, shape.via, most_states - 1);
    const auto attempt = [&](size_t states, Futures* futures) -> std::optional<Schema> {
      try {
        GuideBuilder builder(links, sections, states, futures);
        builder.build(graph.roots.copy());
        return std::move(builder).finish(
            {.name = name, .via_text = shape.via_text, .via = Column(shape.via.members())}, graph);
      } catch (const BudgetSpent&) {
        return std::nullopt;
      }
    };
    if (std::optional<Schema> guide = attempt(most_states, nullptr)) return std::move(*guide);
    Futures futures(links, graph.roots.all(), graph.alphabet);
    const size_t fewest = sections.names.size() + 1;
    for (size_t states = most_states;; states = fewest + (states - fewest) / 16) {
      if (std::optional<Schema> schema = attempt(states, &futures)) return std::move(*schema);
      if (states == fewest) break;
    }
  }
  shape.automaton = any_run(shape.via);
  shape.automaton.states[0].accepting = false;
  shape.state_names = {"root"};
  return fit_schema(name, shape, graph);
}

}  // namespace

Schema infer_schema(const std::string& name, const std::string& via_text, const Graph& graph,
                    size_t most_states) {
  Schema schema =
      try_inference(name, {.via_text = via_text, .via = via_classes(via_text, graph.alphabet)},
                    graph, most_states);
  schema.inferred = true;
  return schema;
}

}  // namespace sitepath
