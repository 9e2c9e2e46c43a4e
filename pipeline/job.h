// A crawl job: its settings, whether from a file or from flags.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audit/settings.h"
#include "crawler/options.h"
#include "graph/graph_draft.h"
#include "graph/store/definitions.h"
#include "site/tree/filing.h"

namespace sitepath {

struct Job {
  CrawlOptions crawl;  // Here `start` may also name a folder or WARC files.
  std::string db = "site.db";
  uint64_t keep = 3;
  std::optional<std::string> base_url;
  ClusterOptions cluster;
  bool restart = false;
  std::optional<std::vector<LabelDefinition>> labels;  // Set if there is a job file.
  std::vector<TreeCorrection> tree;
  AuditSettings audit;
};

}  // namespace sitepath
