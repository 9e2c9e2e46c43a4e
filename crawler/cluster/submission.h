// The submitter's side of a cluster crawl. It posts a frontier's tasks and brings back their
// visits, so scope, limits and resuming are decided as on one machine.
#pragma once

#include <functional>
#include <string>

#include "crawler/frontier.h"
#include "crawler/options.h"

namespace sitepath {

struct Submission {
  ClusterOptions cluster;
  std::string owner;  // Tells this database file from all others.
  std::string run;    // Tells this crawl from the file's others.
  std::function<void(const std::string&)> warn;
};

// Returns when the frontier is finished or the process is interrupted, and clears the job. Throws
// Unfinished if PostgreSQL or all workers stay away for too long.
void crawl_through_cluster(Frontier& frontier, const CrawlOptions& options,
                           const Submission& submission);

}  // namespace sitepath
