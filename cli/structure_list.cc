#include "cli/structure_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "base/unicode.h"
#include "cli/output/console.h"
#include "graph/store/structures.h"
#include "pipeline/publishing.h"

namespace sitepath {

Command list_command(Context& context, const char* kind, const std::vector<std::string>& columns,
                     const std::function<void(const Site&, const Definition&, Table&)>& describe) {
  const auto run = [&context, kind, columns, describe] {
    const Site site = context.open_site();
    const std::vector<StructureStatus> unbuilt = unbuilt_structures(*site.database, site.crawl.id);
    std::vector<std::string> all_columns = columns;
    all_columns.emplace_back("status");
    Table table(all_columns);
    for (const Definition& definition : Definitions::load(*site.database).of_kind(kind)) {
      const auto fault = std::ranges::find_if(unbuilt, [&](const StructureStatus& each) {
        return each.kind == kind && each.name == definition.name;
      });
      if (fault != unbuilt.end() && definition.variant == kDefaultVariant) {
        hint(fmt::format("the default {} '{}' is skipped: {}", kind, definition.name,
                         fault->problem));
        continue;
      }
      describe(site, definition, table);
      table.add(fault == unbuilt.end() ? "ok" : "not in use: " + collapse_spaces(fault->problem));
    }
    write_table(table, context.format);
    return kDone;
  };
  return {"list",
          "List them, with their sizes",
          {fmt::format("{} list", kind)},
          context.for_reading(),
          run};
}

Command drop_command(Context& context, const char* kind, const std::string& example_name) {
  const auto name = std::make_shared<std::string>();
  return {"drop",
          "Remove one, from this crawl and from later ones",
          {fmt::format("{} drop {}", kind, example_name)},
          context.for_writing({argument("NAME", fmt::format("The {}", kind), *name)}),
          [&context, kind, name] {
            warn_of_unbuilt(drop_definition(context.db_path(), kind, *name));
            return kDone;
          }};
}

}  // namespace sitepath
