#include "cli/output/schemas.h"

#include <fmt/core.h>

#include <cmath>

#include "base/ascii.h"
#include "base/escaping.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

std::vector<std::string> example_names(const SchemaPicture::State& state, const Graph& graph) {
  std::vector<std::string> names;
  for (const PageId page : state.examples) names.emplace_back(graph.short_name(page));
  return names;
}

std::string abridged(std::string_view text, size_t bytes) {
  return text.size() <= bytes ? std::string(text) : std::string(utf8_prefix(text, bytes)) + "…";
}

}  // namespace

Schema chosen_schema(const Site& site, const SchemaChoice& choice) {
  const Schema& schema = choice.name.empty() ? site.main_schema() : site.schema(choice.name);
  return choice.coarse ? coarse_schema(schema, site.graph) : schema;
}

ShownSchema shown_schema(const Site& site, const SchemaChoice& choice) {
  Schema schema = chosen_schema(site, choice);
  SchemaPicture picture = picture_of(schema, site.graph);
  if (choice.coarse) picture = with_main_edges(std::move(picture));
  return {std::move(schema), std::move(picture)};
}

std::string schema_text(const Schema& schema, const SchemaPicture& picture, const Graph& graph) {
  constexpr size_t kLongestTest = 80;
  std::string text =
      printable(fmt::format(
          "The schema '{}' over {}: {}, {}{}.", schema.name,
          schema.via_text.empty() ? "all links"
          : graph.alphabet.has_tree_class(ClassSet::of(schema.via.all()))
              ? "the edges via " + schema.via_text
              : "links via " + schema.via_text,
          counted(picture.states.size(), "state"), counted(picture.edges.size(), "edge"),
          picture.hidden_edges == 0
              ? ""
              : fmt::format(" and {} lighter ones not shown", picture.hidden_edges))) +
      "\n";
  std::vector<std::string> edges(picture.states.size());
  for (const auto& [from, to, test, links] : picture.edges) {
    edges[from] += printable(fmt::format("  -[{}]-> {}  ({})", abridged(test, kLongestTest),
                                         picture.states[to].name, counted(links, "link"))) +
                   "\n";
  }
  for (size_t i = 0; i < picture.states.size(); ++i) {
    const SchemaPicture::State& state = picture.states[i];
    text += fmt::format("\n{}  {}  {}\n{}", styled(printable(state.name), Style::kBold),
                        counted(state.pages, "page"),
                        styled(printable(join(example_names(state, graph), " ")), Style::kDim),
                        edges[i]);
  }
  return text;
}

Json schema_json(const Schema& schema, const SchemaPicture& picture, const Graph& graph) {
  const auto state = [&](const SchemaPicture::State& each) {
    return Json::object(
        {{"name", each.name},
         {"pages", each.pages},
         {"examples", Json::array(each.examples, [&](PageId page) { return graph.urls[page]; })}});
  };
  const auto edge = [&](const SchemaPicture::Edge& each) {
    return Json::object({{"from", picture.states[each.from].name},
                         {"test", each.test},
                         {"to", picture.states[each.to].name},
                         {"links", each.links}});
  };
  return Json::object({{"name", schema.name},
                       {"via", schema.via_text},
                       {"root", picture.states[kRootState].name},
                       {"states", Json::array(picture.states, state)},
                       {"edges", Json::array(picture.edges, edge)},
                       {"hidden_edges", picture.hidden_edges}});
}

std::string schema_dot(const Schema& schema, const SchemaPicture& picture, const Graph& graph) {
  constexpr size_t kLongestLabel = 32;
  std::string dot = fmt::format(
      "digraph {} {{\n  rankdir=LR; nodesep=0.15;\n  node [shape=box, style=rounded, "
      "fontname=Helvetica, fontsize=11];\n"
      "  edge [fontname=Helvetica, fontsize=9, color=gray45];\n",
      dot_string(schema.name));
  for (size_t i = 0; i < picture.states.size(); ++i) {
    const SchemaPicture::State& state = picture.states[i];
    const std::vector<std::string> examples = example_names(state, graph);
    const std::string label =
        fmt::format("{}\n{}{}", state.name, counted(state.pages, "page"),
                    examples.empty() ? "" : "\n" + abridged(examples[0], kLongestLabel));
    dot += fmt::format("  s{} [label={}, tooltip={}{}];\n", i, dot_string(label),
                       dot_string(join(examples, "\n")), i == kRootState ? ", penwidth=2" : "");
  }
  for (const auto& [from, to, test, links] : picture.edges) {
    // An inferred state is named after the label that leads to it.
    const std::string label =
        schema.inferred ? with_commas(links)
                        : fmt::format("{} ({})", abridged(test, kLongestLabel), with_commas(links));
    dot += fmt::format("  s{} -> s{} [label={}, tooltip={}, penwidth={:.1f}];\n", uint32_t{from},
                       uint32_t{to}, dot_string(label), dot_string(test),
                       0.6 + 0.5 * std::log10(1 + links));
  }
  return dot + "}\n";
}

Table schema_edges_table(const SchemaPicture& picture) {
  Table table({"from", "test", "to", "links"});
  for (const auto& [from, to, test, links] : picture.edges)
    table.add(picture.states[from].name, test, picture.states[to].name, links);
  return table;
}

}  // namespace sitepath
