// A crawl job: its settings, whether from a file or from flags.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "crawler/options.h"
#include "graph/store/definitions.h"
#include "site/tree/filing.h"

namespace sitepath {

struct CheckRule {
  std::string name;
  std::string query;  // Passes when its answer is empty.
};

struct Job {
  CrawlOptions crawl;  // Here `start` may also name a folder or WARC files.
  std::string db = "site.db";
  uint64_t keep = 3;
  std::optional<std::string> base_url;
  ClusterOptions cluster;
  bool restart = false;
  std::optional<std::vector<LabelDefinition>> labels;  // Set if there is a job file.
  std::vector<TreeCorrection> tree;
  std::vector<CheckRule> checks;
};

}  // namespace sitepath
