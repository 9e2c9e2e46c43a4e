// What the commands for schemas, indexes and views share.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/context.h"
#include "pipeline/publishing.h"

namespace sitepath {

// Fills the cells of one definition. The table must keep them.
template <class Definition>
using Describer = void (*)(const Site&, const Definition&, Table&);

// A row of `list`, whose cells are added only if it is shown.
struct ListedDefinition {
  std::string name;
  bool is_default;
  std::function<void(Table&)> add_cells;
};

// One row for each definition, with a last column "status". Those that could not be built are
// listed with the reason, but a default that was skipped is only mentioned on standard error.
Command list_command(
    Context& context, StructureKind kind, const std::vector<std::string>& columns,
    const std::function<std::vector<ListedDefinition>(const Site&)>& definitions_of);

template <class Definition>
Command list_command(Context& context, const std::vector<std::string>& columns,
                     Describer<Definition> describe) {
  return list_command(context, Definition::kKind, columns, [describe](const Site& site) {
    const Definitions definitions = Definitions::load(*site.database);
    std::vector<ListedDefinition> listed;
    for (const Definition& each : definitions.all<Definition>()) {
      // A crawl from before the tree has neither its structures nor a reason for their lack.
      if (!applies_to(each, site.graph)) continue;
      listed.push_back({each.name, is_default(each),
                        [describe, &site, each](Table& table) { describe(site, each, table); }});
    }
    return listed;
  });
}

// `drop` is the drop_definition() of that kind.
Command drop_command(Context& context, StructureKind kind, const std::string& example_name,
                     Derivation (*drop)(const std::string& path, const std::string& name));

}  // namespace sitepath
