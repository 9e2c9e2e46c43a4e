// The arguments of a crawl, which `crawl` and `audit` share, and the running of one on a terminal.
#pragma once

#include <string>
#include <vector>

#include "cli/job_flags.h"
#include "pipeline/crawling.h"

namespace sitepath {

struct CrawlFlags {
  std::vector<std::string> sources;
  JobFlags flags;
  bool restart = false;
  bool quiet = false;

  // They write to this, which must outlive them.
  std::vector<Option> options();
  Job job(const Context& context) const;
};

// Shows its progress, unless `quiet`.
CrawlResult crawl_with_progress(const Job& job, bool quiet);

}  // namespace sitepath
