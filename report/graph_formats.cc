#include "report/graph_formats.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "base/escaping.h"
#include "report/page_iris.h"

namespace sitepath {
namespace {

std::string graphml_data(std::string_view key, const Value& value) {
  const std::string text = to_text(value);
  return text.empty() ? "" : fmt::format("<data key=\"{}\">{}</data>", key, xml_text(text));
}

std::string rdf_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    quoted += byte < 0x20 || byte == 0x7F || c == '"' || c == '\\' ? fmt::format("\\u{:04X}", byte)
                                                                   : std::string(1, c);
  }
  return quoted + '"';
}

}  // namespace

void write_graphml(const Subgraph& subgraph, const TextSink& write) {
  const Graph& graph = subgraph.graph();
  write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  const auto declare = [&](std::string_view owner, std::string_view type, std::string_view names) {
    for (const std::string_view name : tokens(names))
      write(fmt::format("  <key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"/>\n",
                        name, owner, type));
  };
  declare("node", "string", "url title content_type");
  declare("node", "int", "status depth");
  declare("node", "boolean", "internal");
  if (subgraph.is_tree()) {
    declare("node", "string", "name evidence");
    declare("node", "int", "level");
  }
  declare("edge", "string", "text region direction labels");
  write("  <graph edgedefault=\"directed\">\n");
  for (const PageId page : subgraph.pages()) {
    const PageFacts facts = graph.facts[page];
    const Tree& tree = graph.tree;
    const std::string place = !subgraph.is_tree()
                                  ? ""
                                  : graphml_data("name", tree.names[page]) +
                                        graphml_data("evidence", tree.known_evidence(page)) +
                                        graphml_data("level", tree.branches[page].known_level());
    write(fmt::format(
        "    <node id=\"n{}\">{}{}{}{}{}{}{}</node>\n", uint32_t{page},
        graphml_data("url", graph.urls[page]), graphml_data("title", graph.titles[page]),
        graphml_data("content_type", graph.content_type(page)),
        graphml_data("status", facts.known_status()), graphml_data("depth", facts.known_depth()),
        graphml_data("internal", facts.internal), place));
  }
  subgraph.for_each_link([&](const Subgraph::Link& link) {
    write(fmt::format(
        "    <edge source=\"n{}\" target=\"n{}\">{}{}{}{}</edge>\n", uint32_t{link.source},
        uint32_t{link.target}, graphml_data("text", link.text), graphml_data("region", link.region),
        graphml_data("direction", link.direction), graphml_data("labels", join(link.labels, " "))));
  });
  write("  </graph>\n</graphml>\n");
}

void write_dot(const Subgraph& subgraph, const TextSink& write) {
  const Graph& graph = subgraph.graph();
  write(
      "digraph site {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=Helvetica];\n"
      "  edge [fontname=Helvetica, fontsize=9];\n");
  for (const PageId page : subgraph.pages()) {
    const PageFacts facts = graph.facts[page];
    write(fmt::format(
        "  n{} [label={}, tooltip={}{}{}];\n", uint32_t{page},
        dot_string(subgraph.is_tree() ? graph.tree.names[page] : graph.short_name(page)),
        dot_string(subgraph.is_tree() ? graph.short_name(page) : graph.titles[page]),
        facts.status >= 400 ? ", color=red" : "", facts.internal ? "" : ", style=dashed"));
  }
  subgraph.for_each_link([&](const Subgraph::Link& link) {
    write(fmt::format("  n{} -> n{} [label={}{}];\n", uint32_t{link.source}, uint32_t{link.target},
                      dot_string(subgraph.is_tree() ? "" : link.text),
                      subgraph.is_tree() || link.region == "content" ? "" : ", color=gray"));
  });
  write("}\n");
}

void write_ntriples(const Subgraph& subgraph, const TextSink& write) {
  const Graph& graph = subgraph.graph();
  const PageIris iris(graph);
  const auto triple = [&](PageId page, const std::string& predicate, const std::string& object) {
    write(fmt::format("<{}> <{}> {} .\n", iris.of(page), predicate, object));
  };
  for (const PageId page : subgraph.pages()) {
    const auto state = [&](std::string_view field, const Value& value, std::string_view type) {
      if (to_text(value).empty()) return;
      triple(
          page, own_iri("page", field),
          rdf_string(to_text(value)) +
              (type.empty() ? "" : fmt::format("^^<http://www.w3.org/2001/XMLSchema#{}>", type)));
    };
    state("title", graph.titles[page], "");
    state("content_type", graph.content_type(page), "");
    state("status", graph.facts[page].known_status(), "integer");
    state("depth", graph.facts[page].known_depth(), "integer");
    state("internal", graph.facts[page].internal, "boolean");
    if (!subgraph.is_tree()) continue;
    state("name", graph.tree.names[page], "");
    state("level", graph.tree.branches[page].known_level(), "integer");
  }
  subgraph.for_each_link([&](const Subgraph::Link& link) {
    const std::string target = "<" + iris.of(link.target) + ">";
    if (subgraph.is_tree()) return triple(link.source, "urn:sitepath:child", target);
    triple(link.source, "urn:sitepath:link", target);
    triple(link.source, own_iri("text", link.text), target);
    triple(link.source, own_iri("label", link.region), target);
    triple(link.source, own_iri("label", link.direction), target);
    for (const std::string& label : link.labels)
      triple(link.source, own_iri("label", label), target);
  });
}

}  // namespace sitepath
