#include "cli/commands/commands.h"
#include "cli/output/dates.h"
#include "graph/store/format.h"

namespace sitepath {

Command crawls_command(Context& context) {
  return {"crawls",
          "List the kept crawls, newest first; --crawl ID asks about one",
          {"crawls"},
          context.for_writing(),
          [&context] {
            Table table({"id", "finished", "pages", "links", "source"});
            for (const Crawl& crawl : finished_crawls(*open_for_reading(context.db_path())))
              table.add(crawl.id, utc_time(crawl.finished), crawl.pages, crawl.links, crawl.source);
            write_table(table, context.format);
            return kDone;
          }};
}

}  // namespace sitepath
