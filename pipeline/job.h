// A crawl job: its settings, whether from a file or from flags.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crawler/options.h"
#include "graph/audit_rule.h"
#include "graph/graph_draft.h"
#include "graph/store/definitions.h"
#include "site/tree/filing.h"

namespace sitepath {

struct CheckRule {
  std::string name;
  std::string query;  // Passes when its answer is empty.
};

// Findings that are not to be reported. A member that is empty fits them all.
struct IgnoredFindings {
  std::string rule;
  std::string page;  // These two are globs.
  std::string target;
};

struct AuditSettings {
  std::map<std::string, Severity, std::less<>> severities;  // By rule, where not the default.
  std::vector<IgnoredFindings> ignored;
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
  AuditSettings audit;
  // No setting changes this. Tests do, to have a small site inspected as a large one is.
  size_t most_links_held_twice = kMostLinksHeldTwice;
};

}  // namespace sitepath
