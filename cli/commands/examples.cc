#include "site/examples.h"

#include "cli/commands/commands.h"

namespace sitepath {

Command examples_command(Context& context) {
  return {"examples",
          "Suggest queries made of this site's own labels",
          {"examples"},
          context.for_reading(),
          [&context] {
            Table table({"question", "query"});
            for (const Example& example : example_queries(context.open_site()))
              table.add(example.title, example.query);
            write_table(table, context.format);
            return kDone;
          }};
}

}  // namespace sitepath
