// Works out what the start arguments of a job are: URLs, a folder, or WARC files.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "crawler/fetch/fetcher.h"
#include "crawler/record/inventory.h"
#include "graph/coverage_gap.h"
#include "pipeline/job.h"

namespace sitepath {

struct CrawlSource {
  std::string description;  // Without secrets.
  CrawlOptions options;     // The job's, with `start` now normalised URLs.
  std::unique_ptr<Fetcher> fetcher;
  Inventory inventory;
  std::vector<CoverageGap> gaps;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

// Throws InputError for a start that is none of these, or for a mixture.
CrawlSource open_source(const Job& job);

}  // namespace sitepath
