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

struct ViewArguments {
  std::string name;
  std::string path;
  size_t budget = 0;
};

void add_view_cells(const Site& site, const ViewDefinition& definition, Table& table) {
  const View* view = find_named(site.views, definition.name);
  table.add(definition.name, definition.path,
            view != nullptr ? to_value(view->pairs.link_count()) : Value());
}

int add_view(const Context& context, const ViewArguments& given) {
  const Derivation derivation = define(
      context.db_path(), ViewDefinition{given.name, print(parse_path(given.path)), given.budget});
  tell(fmt::format(
      "The view '{}' has {}.", given.name,
      counted(find_named(derivation.site.views, given.name)->pairs.link_count(), "pair")));
  return kDone;
}

}  // namespace

Command view_command(Context& context) {
  const auto given = std::make_shared<ViewArguments>();
  const Command list = list_command(context, {"name", "path", "pairs"}, add_view_cells);
  return {
      "view",
      "Stored pairs of pages, from which paths can be answered",
      {"view list"},
      list.options,
      list.run,
      {list,
       {"add",
        "Store the pairs that a path joins, now and after each crawl",
        {"view add growing 'Guide+.Plants via content'"},
        context.for_writing({argument("NAME", "The view", given->name),
                             argument("PATH", "A path, perhaps with via", given->path),
                             count_option("--budget", "The most pairs (10M)", given->budget)}),
        [&context, given] { return add_view(context, *given); }},
       drop_command(context, StructureKind::kView, "growing", drop_definition<ViewDefinition>)}};
}

}  // namespace sitepath
