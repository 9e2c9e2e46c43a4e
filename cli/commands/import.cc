#include <memory>

#include "base/stopwatch.h"
#include "cli/commands/commands.h"
#include "cli/job_flags.h"
#include "cli/output/summary.h"
#include "pipeline/publishing.h"

namespace sitepath {

Command import_command(Context& context) {
  struct ImportArguments {
    std::string file;
    std::vector<std::string> roots;
    JobFlags flags;
    bool quiet = false;
  };
  const auto given = std::make_shared<ImportArguments>();
  return {"import",
          "Read a graph from source<TAB>label<TAB>target lines, or CSV",
          {"import samples/edges.tsv --root home --db graph.db"},
          context.for_writing(
              {argument("FILE", "The edge list, or - for standard input", given->file),
               list_option("--root", "NODE", "A root; may be repeated (the first source)",
                           given->roots),
               given->flags.config_option(), given->flags.setting_options({"keep"})[0],
               switch_option("--quiet", "Print only warnings and errors", given->quiet)}),
          [&context, given] {
            const Stopwatch clock;
            const Job job = given->flags.job(context);
            Import import = import_edge_list(given->file, given->roots, job);
            const CrawlResult result{.derivation = std::move(import.derivation),
                                     .warnings = std::move(import.warnings)};
            write_summary(result, job.db, clock.seconds(), context.format, given->quiet);
            return kDone;
          }};
}

}  // namespace sitepath
