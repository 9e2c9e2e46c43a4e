#include <fmt/core.h>

#include <memory>

#include "base/error.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/output/schemas.h"
#include "cli/structure_list.h"
#include "cli/subprocess.h"
#include "pipeline/publishing.h"
#include "pipeline/schema_file.h"
#include "query/parser.h"

namespace sitepath {
namespace {

struct SchemaArguments {
  std::string name;
  std::string file;
  std::string state;
  std::string via;
  std::string drawing;  // "dot" or "svg", if one was asked for.
  size_t states = 0;
  bool coarse = false;
};

void add_schema_cells(const Site& site, const SchemaDefinition& definition, Table& table) {
  const Schema* schema = find_named(site.schemas, definition.name);
  table.add(definition.name, definition.written ? "written" : "inferred", definition.via);
  table.add(schema != nullptr ? to_value(schema->size()) : Value(),
            schema != nullptr ? to_value(schema->edges.link_count()) : Value());
}

int show_schema(const Context& context, const SchemaArguments& given) {
  constexpr size_t kMostDrawnEdges = 3000;
  const Site site = context.open_site();
  const auto [schema, picture] = shown_schema(site, {given.name, given.coarse});
  if (given.drawing == "dot") {
    write_out(schema_dot(schema, picture, site.graph));
  } else if (given.drawing == "svg") {
    if (picture.edges.size() > kMostDrawnEdges)
      throw Unfinished("{} are too many to lay out; add --coarse",
                       counted(picture.edges.size(), "edge"));
    const std::optional<std::string> svg =
        run_filter({"dot", "-Tsvg"}, schema_dot(schema, picture, site.graph));
    if (!svg)
      throw Unfinished(
          "SVG needs Graphviz's 'dot'; install the package graphviz, or use --format dot");
    write_out(*svg);
  } else if (context.format == Format::kTable) {
    write_out(schema_text(schema, picture, site.graph));
  } else if (context.format == Format::kJson) {
    write_json(schema_json(schema, picture, site.graph));
  } else {
    write_table(schema_edges_table(picture), context.format);
  }
  if (!given.coarse && schema.inferred && schema.size() > 50)
    hint("--coarse gives a picture that fits a screen");
  return kDone;
}

int extents(const Context& context, const SchemaArguments& given) {
  const Site site = context.open_site();
  const Schema schema = chosen_schema(site, {given.name, given.coarse});
  Table table({"state", "page"});
  const std::vector<NodeId> states = given.state.empty() ? NodeSet::first(schema.size()).members()
                                                         : std::vector{schema.state(given.state)};
  for (const NodeId state : states) {
    for (const PageId page : schema.extents[state]) {
      table.append(schema.state_names[state]);
      table.append(site.graph.urls[page]);
    }
  }
  write_table(table, context.format);
  return kDone;
}

int store(const Context& context, const SchemaDefinition& definition) {
  const Derivation derivation = define(context.db_path(), definition);
  warn_of_unbuilt(derivation);
  tell(fmt::format("The graph conforms to the schema '{}', which has {}.", definition.name,
                   counted(derivation.site.schema(definition.name).size(), "state")));
  return kDone;
}

int infer(const Context& context, const SchemaArguments& given) {
  if (!given.via.empty()) parse_checked_test(given.via);
  const std::string name = !given.name.empty() ? given.name : given.via.empty() ? "all" : given.via;
  return store(context, {name, given.via, given.states});
}

Option picture_format_option(Context& context, std::string& drawing) {
  Option option = context.format_option();
  option.choices.insert(option.choices.end(), {"dot", "svg"});
  option.set = [&drawing, set = option.set](const std::string& name) {
    name == "dot" || name == "svg" ? static_cast<void>(drawing = name) : set(name);
  };
  return option;
}

}  // namespace

Command schema_command(Context& context) {
  const auto given = std::make_shared<SchemaArguments>();
  const Option name = optional_argument("NAME", "The schema (down)", given->name);
  const Option named = text_option("--schema", "NAME", "The same as NAME", given->name);
  const Option coarse =
      switch_option("--coarse", "One state for each of the largest sections", given->coarse);
  std::vector<Option> showing = context.for_reading({name, named, coarse});
  showing.back() = picture_format_option(context, given->drawing);
  const Command list =
      list_command(context, {"name", "kind", "via", "states", "edges"}, add_schema_cells);
  return {
      "schema",
      "Summaries of the site's structure, inferred or written",
      {"schema show --coarse"},
      list.options,
      list.run,
      {list,
       {"show",
        "Show the states and edges, with extent sizes and example pages",
        {"schema show down", "schema show --coarse --format svg"},
        showing,
        [&context, given] { return show_schema(context, *given); }},
       {"extents",
        "List the pages in each state",
        {"schema extents down --state Guide"},
        context.for_reading(
            {name, optional_argument("STATE", "Only this state", given->state), named,
             text_option("--state", "STATE", "The same as STATE", given->state), coarse}),
        [&context, given] { return extents(context, *given); }},
       {"infer",
        "Infer a schema, now and after each crawl",
        {"schema infer --name reading --via 'content & down' --states 100"},
        context.for_writing(
            {optional_argument("NAME", "Its name (that of --via, or all)", given->name),
             text_option("--name", "NAME", "The same as NAME", given->name),
             text_option("--via", "TEST", "The links that it covers (all)", given->via),
             count_option("--states", "The most states (2000)", given->states)}),
        [&context, given] { return infer(context, *given); }},
       {"add",
        "Check a written schema, and use it while the site conforms",
        {"schema add samples/garden.toml"},
        context.for_writing(
            {argument("FILE", "A schema in TOML", given->file),
             text_option("--name", "NAME", "Its name (that of the file)", given->name)}),
        [&context, given] { return store(context, schema_definition(given->file, given->name)); }},
       drop_command(context, StructureKind::kSchema, "garden", drop_definition<SchemaDefinition>)}};
}

}  // namespace sitepath
