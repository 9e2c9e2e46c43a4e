#include <fmt/core.h>

#include <memory>

#include "base/stopwatch.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/job_flags.h"
#include "cli/output/console.h"
#include "cli/output/summary.h"

namespace sitepath {
namespace {

struct CrawlArguments {
  std::vector<std::string> sources;
  JobFlags flags;
  bool restart = false;
  bool quiet = false;
};

int crawl(const Context& context, const CrawlArguments& given) {
  constexpr double kSecondsBetweenUpdates = 0.1;
  Job job = given.flags.job(context);
  job.restart = given.restart;
  if (!given.sources.empty()) job.crawl.scope.start = given.sources;

  const Stopwatch clock;
  double shown_at = 0;
  CrawlListener listener{.on_warning = warn};
  if (!given.quiet) {
    listener.on_publishing = [] { show_progress("Labelling and indexing"); };
    listener.on_progress = [&](const CrawlProgress& progress) {
      if (clock.seconds() < shown_at + kSecondsBetweenUpdates) return;
      shown_at = clock.seconds();
      show_progress(fmt::format("{} fetched, {} waiting, {} failed, {}, {:.0f} s",
                                with_commas(progress.fetched), with_commas(progress.waiting),
                                with_commas(progress.failed), byte_size(progress.bytes), shown_at));
    };
  }
  const CrawlResult result = run_crawl(job, listener);
  write_summary(result, job.db, clock.seconds(), context.format, given.quiet);
  return kDone;
}

}  // namespace

Command crawl_command(Context& context) {
  const auto given = std::make_shared<CrawlArguments>();
  std::vector<Option> options = given->flags.setting_options();
  options.insert(
      options.begin(),
      {arguments("SOURCE", "Start URLs, a folder of HTML files, or WARC files", given->sources),
       given->flags.config_option()});
  options.push_back(given->flags.limit_option());
  options.push_back(
      switch_option("--restart", "Do not go on from a crawl that was stopped", given->restart));
  options.push_back(switch_option("--quiet", "Print only warnings and errors", given->quiet));
  return {
      "crawl",
      "Fetch a site, label its links, infer schemas, index and publish",
      {"crawl https://docs.example.org/", "crawl samples/site --base-url https://www.example.org/",
       "crawl --config configs/job.toml --format json"},
      context.for_writing(options),
      [&context, given] { return crawl(context, *given); }};
}

}  // namespace sitepath
