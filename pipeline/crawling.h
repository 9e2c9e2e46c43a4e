// The whole pipeline: fetch, label, infer schemas, index, publish.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "crawler/log/local_frontier.h"
#include "pipeline/derivation.h"
#include "pipeline/job.h"

namespace sitepath {

struct CrawlListener {
  LocalFrontier::Listener on_progress;
  std::function<void()> on_publishing;
  std::function<void(const std::string&)> on_warning;
};

struct CrawlResult {
  Derivation derivation;
  CrawlProgress progress;
  bool repeats_last_crawl = false;         // It found just the same, so nothing was derived again.
  std::map<std::string, size_t> problems;  // By kind.
  size_t assets = 0;
  size_t held_addresses = 0;  // Those of the families that were cut short.
  size_t folded_addresses =
      0;  // Those among them that are only other addresses of a page, and so not in the graph.
  std::vector<std::string> warnings;  // Beside the graph's gaps.
  std::vector<std::string> notes;     // What was decided for the user, such as a folder's base URL.
};

// Goes on from an unfinished crawl of the same job, if there is one. Throws Unfinished, and leaves
// the last finished crawl as it was, if a start page or too many fetches fail, or on a signal.
CrawlResult run_crawl(const Job& job, const CrawlListener& listener = {});

}  // namespace sitepath
