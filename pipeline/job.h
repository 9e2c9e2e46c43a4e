// A crawl job: its settings, whether from a file or from flags. One table describes every setting,
// so a key in the file and its flag cannot drift apart.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "crawler/options.h"
#include "graph/store/definitions.h"

namespace sitepath {

struct CheckRule {
  std::string name;
  std::string query;  // Passes when its answer is empty.
};

struct Job {
  CrawlOptions crawl;  // Here `start` may also name a folder or WARC files.
  std::string db = "site.db";
  uint64_t keep = 3;
  std::string base_url = "http://localhost/";
  ClusterOptions cluster;
  bool restart = false;
  std::optional<std::vector<Definition>> labels;  // Set if there is a job file.
  std::vector<CheckRule> checks;
};

struct Setting {
  enum class Kind { kSwitch, kNumber, kText, kPath, kList };

  std::string key;   // In a job file. A dot puts it in a table.
  std::string flag;  // Empty if it has none.
  Kind kind;
  std::string value_name;
  std::string help;
  // Takes "true" or "false" for a switch, and one value unless for a list. Throws InputError.
  std::function<void(Job&, const std::vector<std::string>&)> apply;
};

const std::vector<Setting>& job_settings();

// Throws InputError, naming the line, for a key that is unknown or a value that does not fit.
// Relative paths are taken from the file's folder.
Job read_job_file(const std::string& path);
Job parse_job(std::string_view text, const std::string& path);

// Checks the name and the test. Throws InputError.
Definition label_definition(const std::string& name, const std::string& test);

}  // namespace sitepath
