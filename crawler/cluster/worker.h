// Fetches and parses for a cluster's jobs. Each job that it serves has a thread with its own crawl
// loop, cookies and connection to PostgreSQL.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "crawler/options.h"

namespace sitepath {

struct WorkerOptions {
  std::string cluster;
  size_t jobs = 8;
  size_t connections = FetchOptions().connections;  // For each job, which may ask for fewer.
  Credentials access;                               // The proxy and the certificates.
  BrowserOptions browser;                      // Without a program it takes no job that renders.
  std::map<std::string, Credentials> secrets;  // By the origin that they are for.
};

// Runs until the process is interrupted. Throws Unfinished if PostgreSQL cannot be reached at the
// start; later it waits. `tell` may be called from any thread, but by one at a time.
void run_worker(const WorkerOptions& options, const std::function<void(const std::string&)>& tell);

}  // namespace sitepath
