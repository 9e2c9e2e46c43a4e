#include <fmt/core.h>

#include <memory>

#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/structure_list.h"
#include "pipeline/publishing.h"
#include "query/parser.h"
#include "query/printer.h"

namespace sitepath {
namespace {

struct IndexArguments {
  std::string index_template;
  std::string name;
  std::string via;
  size_t budget = 0;
  bool simulation = false;
};

void add_index_cells(const Site& site, const IndexDefinition& definition, Table& table) {
  const Index* index = find_named(site.indexes, definition.name);
  const Index::Size size = index != nullptr ? index->size() : Index::Size();
  table.add(definition.name, definition.index_template, definition.via);
  for (const size_t count : {size.nodes, size.edges, size.extent_entries, size.cut_nodes})
    table.add(index != nullptr ? to_value(count) : Value());
}

int add_index(const Context& context, const IndexArguments& given) {
  IndexDefinition definition{given.name, print(parse_template(given.index_template)), given.via,
                             given.budget, given.simulation};
  if (!given.via.empty()) parse_checked_test(given.via);
  if (definition.name.empty()) {
    const Definitions taken = Definitions::load(*open_for_reading(context.db_path()));
    for (int number = 1;
         definition.name.empty() || taken.find<IndexDefinition>(definition.name) != nullptr;
         ++number)
      definition.name = fmt::format("index{}", number);
  }
  const Derivation derivation = define(context.db_path(), definition);
  const Index::Size size = find_named(derivation.site.indexes, definition.name)->size();
  tell(fmt::format("The index '{}' has {}, {} and {}.", definition.name,
                   counted(size.nodes, "node"), counted(size.edges, "edge"),
                   counted(size.extent_entries, "extent entry", "extent entries")));
  if (size.cut_nodes > 0)
    warn(fmt::format("to fit its budget, {} left to the graph, so some lookups will follow links",
                     counted(size.cut_nodes, "node is", "nodes are")));
  return kDone;
}

}  // namespace

Command index_command(Context& context) {
  const auto given = std::make_shared<IndexArguments>();
  const Command list =
      list_command(context, {"name", "template", "via", "nodes", "edges", "entries", "cut_nodes"},
                   add_index_cells);
  return {
      "index",
      "Indexes that answer paths without following links",
      {"index list"},
      list.options,
      list.run,
      {list,
       {"add",
        "Build an index for a template, now and after each crawl",
        {"index add '* x <path> y' --via down --name pairs", "index add '*.Guide x <link> y'"},
        context.for_writing(
            {argument("TEMPLATE", "Paths and variables in turn; <path> and <link> are placeholders",
                      given->index_template),
             text_option("--name", "NAME", "Its name", given->name),
             text_option("--via", "TEST", "The links that it covers (all)", given->via),
             count_option("--budget", "The most nodes, edges and extent entries together (10M)",
                          given->budget),
             switch_option("--simulation", "Merge nodes by simulation, which is smaller but slow",
                           given->simulation)}),
        [&context, given] { return add_index(context, *given); }},
       drop_command(context, StructureKind::kIndex, "pairs", drop_definition<IndexDefinition>)}};
}

}  // namespace sitepath
