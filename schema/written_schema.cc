#include "schema/written_schema.h"

#include <fmt/core.h>

#include <map>

#include "base/error.h"
#include "base/interner.h"
#include "query/located_error.h"
#include "query/parser.h"
#include "query/printer.h"

namespace sitepath {
namespace {

std::string edge_text(const WrittenEdge& edge) {
  return fmt::format("{} -{}-> {} (line {})", edge.from, edge.test, edge.to, edge.line);
}

// Of the links and of the tree alike. The schema's `via` says which are meant.
ClassSet classes_passing_edge(const WrittenEdge& edge, const Alphabet& alphabet) {
  return pointing_into(edge.test, [&] { return LinkTest(parse_test(edge.test), alphabet); })
      .may_pass();
}

std::vector<ClassSet> classes_of_edges(const WrittenSchema& written, const Alphabet& alphabet) {
  const ClassSet via = via_classes(written.via, alphabet);
  ClassSet others = via;
  std::vector<ClassSet> classes;
  for (const WrittenEdge& edge : written.edges) {
    try {
      others -= classes.emplace_back(
          edge.test == kOtherLinks ? ClassSet() : classes_passing_edge(edge, alphabet) & via);
    } catch (const InputError& error) {
      throw InputError("in the edge {}: {}", edge_text(edge), error.what());
    }
  }
  for (size_t i = 0; i < classes.size(); ++i) {
    if (written.edges[i].test == kOtherLinks) classes[i] = others;
  }
  return classes;
}

std::string example_link(const Graph& graph, ClassId link_class) {
  LinkId link(0);
  while (graph.class_of(link) != link_class) link = LinkId(link + 1);
  return fmt::format("the link {} to {}", print_string(graph.link_text(link)),
                     graph.short_name(graph.target_of(link)));
}

void require_determinism(const std::string& name, const WrittenSchema& written,
                         const Graph& graph) {
  const std::vector<ClassSet> classes = classes_of_edges(written, graph.alphabet);
  std::map<std::string, std::vector<size_t>> leaving;
  for (size_t i = 0; i < classes.size(); ++i) {
    const WrittenEdge& edge = written.edges[i];
    for (const size_t earlier : leaving[edge.from]) {
      const WrittenEdge& other = written.edges[earlier];
      const bool overlap = classes[i].meets(classes[earlier]);
      if (other.to == edge.to || !(overlap || other.test == edge.test)) continue;
      throw InputError("the schema '{}' is not deterministic: the edges {} and {} both take {}",
                       name, edge_text(other), edge_text(edge),
                       overlap ? example_link(graph, (classes[i] & classes[earlier]).front())
                               : "the same links");
    }
    leaving[edge.from].push_back(i);
  }
}

}  // namespace

SchemaShape shape_of(const WrittenSchema& written, const Alphabet& alphabet) {
  SchemaShape shape{.via_text = written.via, .via = via_classes(written.via, alphabet)};
  Interner names;
  const auto state = [&](const std::string& name) {
    if (!names.find(name)) {
      shape.automaton.add_state();
      shape.state_names.push_back(name);
    }
    return StateId(names.intern(name));
  };
  shape.automaton.initial = {state(written.root)};
  const std::vector<ClassSet> classes = classes_of_edges(written, alphabet);
  for (size_t i = 0; i < classes.size(); ++i) {
    const StateId from = state(written.edges[i].from);
    shape.automaton.add(from, classes[i], state(written.edges[i].to));
  }
  return shape;
}

Schema check_schema(const std::string& name, const WrittenSchema& written, const Graph& graph) {
  require_determinism(name, written, graph);
  Schema schema = fit_schema(name, shape_of(written, graph.alphabet), graph);
  schema.written_edges = written.edges;
  return schema;
}

}  // namespace sitepath
