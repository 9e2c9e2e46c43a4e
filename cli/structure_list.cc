#include "cli/structure_list.h"

#include <fmt/core.h>

#include <memory>

#include "base/unicode.h"
#include "cli/output/console.h"

namespace sitepath {

Command list_command(
    Context& context, StructureKind kind, const std::vector<std::string>& columns,
    const std::function<std::vector<ListedDefinition>(const Site&)>& definitions_of) {
  const auto run = [&context, kind, columns, definitions_of] {
    const Site site = context.open_site();
    const std::map<std::string, std::string> problems = site.unbuilt(kind);
    std::vector<std::string> all_columns = columns;
    all_columns.emplace_back("status");
    Table table(all_columns);
    for (const ListedDefinition& definition : definitions_of(site)) {
      const auto problem = problems.find(definition.name);
      if (problem != problems.end() && definition.is_default) {
        hint(fmt::format("the default {} '{}' is skipped: {}", name_of(kind), definition.name,
                         problem->second));
        continue;
      }
      definition.add_cells(table);
      table.add(problem == problems.end() ? "ok"
                                          : "not in use: " + collapse_spaces(problem->second));
    }
    write_table(table, context.format);
    return kDone;
  };
  return {"list",
          "List them, with their sizes",
          {fmt::format("{} list", name_of(kind))},
          context.for_reading(),
          run};
}

Command drop_command(Context& context, StructureKind kind, const std::string& example_name,
                     Derivation (*drop)(const std::string& path, const std::string& name)) {
  const auto name = std::make_shared<std::string>();
  return {"drop",
          "Remove one, from this crawl and from later ones",
          {fmt::format("{} drop {}", name_of(kind), example_name)},
          context.for_writing({argument("NAME", fmt::format("The {}", name_of(kind)), *name)}),
          [&context, drop, name] {
            warn_of_unbuilt(drop(context.db_path(), *name));
            return kDone;
          }};
}

}  // namespace sitepath
