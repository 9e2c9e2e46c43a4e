// The flags that set what a job file can, and override it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/context.h"
#include "pipeline/job.h"
#include "pipeline/job_settings.h"

namespace sitepath {

class JobFlags {
 public:
  Option config_option();
  // All settings that have a flag, or only those with these keys.
  std::vector<Option> setting_options(const std::vector<std::string>& keys = {});
  Option limit_option();

  bool has_settings() const { return !given_.empty(); }

  // The job file's settings, if there is one, then the flags', then --db.
  Job job(const Context& context) const;

 private:
  std::string config_;
  std::map<const Setting*, std::vector<std::string>> given_;
};

}  // namespace sitepath
