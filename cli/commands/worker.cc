#include "crawler/cluster/worker.h"

#include "base/error.h"
#include "cli/commands/commands.h"
#include "cli/job_flags.h"
#include "cli/output/console.h"
#include "crawler/render/browser_program.h"
#include "pipeline/crawl_source.h"
#include "pipeline/job_file.h"

namespace sitepath {
namespace {

struct WorkerArguments {
  WorkerOptions options;
  std::vector<std::string> configs;
  JobFlags flags;
};

int work(const Context& context, const WorkerArguments& given) {
  WorkerOptions options = given.options;
  const Job own = given.flags.job(context);
  options.cluster = own.cluster.url;
  options.access = own.crawl.credentials;
  options.browser = own.crawl.browser;
  std::string& browser = options.browser.program;
  browser = browser.empty() ? usual_browser() : find_browser(browser);
  for (const std::string& config : given.configs) {
    const Job job = read_job_file(config);
    CrawlOptions site = open_source(job).options;
    if (options.cluster.empty()) options.cluster = job.cluster.url;
    if (!site.credentials.has_secrets()) continue;
    if (options.access.proxy) site.credentials.proxy = options.access.proxy;
    if (!options.access.ca_file.empty()) site.credentials.ca_file = options.access.ca_file;
    for (const std::string& origin : site.fetch.own_origins)
      options.secrets[origin] = site.credentials;
  }
  if (options.cluster.empty())
    throw InputError("'sitepath worker' needs --cluster postgresql://user@host/database");
  run_worker(options, tell);
  return kDone;
}

}  // namespace

Command worker_command(Context& context) {
  const auto given = std::make_shared<WorkerArguments>();
  std::vector<Option> options =
      given->flags.setting_options({"cluster", "proxy", "ca_file", "browser", "tabs"});
  options.insert(
      options.end(),
      {list_option("--config", "FILE", "A job file that holds a site's secrets; may be repeated",
                   given->configs),
       count_option("--jobs", "The most jobs to serve at once (8)", given->options.jobs),
       count_option("--connections", "The most connections for each job (64)",
                    given->options.connections)});
  return {"worker",
          "Fetch for the crawls that are started with the same --cluster",
          {"worker --cluster postgresql://sitepath@db.example.org/sitepath"},
          options,
          [&context, given] { return work(context, *given); }};
}

}  // namespace sitepath
