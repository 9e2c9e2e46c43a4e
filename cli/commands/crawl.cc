#include <memory>

#include "base/stopwatch.h"
#include "cli/commands/commands.h"
#include "cli/crawl_flags.h"
#include "cli/output/summary.h"

namespace sitepath {
namespace {

int crawl(const Context& context, const CrawlFlags& given) {
  const Job job = given.job(context);
  const Stopwatch clock;
  const CrawlResult result = crawl_with_progress(job, given.quiet);
  write_summary(result, job.db, clock.seconds(), context.format, given.quiet);
  return kDone;
}

}  // namespace

Command crawl_command(Context& context) {
  const auto given = std::make_shared<CrawlFlags>();
  return {
      "crawl",
      "Fetch a site, label its links, infer schemas, index and publish",
      {"crawl https://docs.example.org/", "crawl samples/site --base-url https://www.example.org/",
       "crawl --config configs/job.toml --format json"},
      context.for_writing(given->options()),
      [&context, given] { return crawl(context, *given); }};
}

}  // namespace sitepath
