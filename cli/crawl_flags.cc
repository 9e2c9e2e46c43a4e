#include "cli/crawl_flags.h"

#include <fmt/core.h>

#include "base/stopwatch.h"
#include "base/wording.h"
#include "cli/output/console.h"

namespace sitepath {

std::vector<Option> CrawlFlags::options() {
  std::vector<Option> all = flags.setting_options();
  all.insert(all.begin(),
             {arguments("SOURCE", "Start URLs, a folder of HTML files, or WARC files", sources),
              flags.config_option()});
  all.push_back(flags.limit_option());
  all.push_back(switch_option(
      "--restart", "Fetch and read everything anew, and do not go on from a stopped crawl",
      restart));
  all.push_back(switch_option("--quiet", "Print only warnings and errors", quiet));
  return all;
}

Job CrawlFlags::job(const Context& context) const {
  Job job = flags.job(context);
  job.restart = restart;
  if (!sources.empty()) job.crawl.scope.start = sources;
  return job;
}

CrawlResult crawl_with_progress(const Job& job, bool quiet) {
  constexpr double kSecondsBetweenUpdates = 0.1;
  const Stopwatch clock;
  double shown_at = 0;
  CrawlListener listener{.on_warning = warn};
  if (!quiet) {
    listener.on_publishing = [] { show_progress("Labelling and indexing"); };
    listener.on_progress = [&](const CrawlProgress& progress) {
      if (clock.seconds() < shown_at + kSecondsBetweenUpdates) return;
      shown_at = clock.seconds();
      show_progress(fmt::format("{} fetched, {} waiting, {} failed, {}, {:.0f} s",
                                with_commas(progress.fetched), with_commas(progress.waiting),
                                with_commas(progress.failed), byte_size(progress.bytes), shown_at));
    };
  }
  return run_crawl(job, listener);
}

}  // namespace sitepath
