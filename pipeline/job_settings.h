// The settings of a job. One table describes them all, so a key in the file and its flag cannot
// drift apart.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "pipeline/job.h"

namespace sitepath {

struct Setting {
  // A program is a path if it has a '/', and otherwise a name on the PATH.
  enum class Kind { kSwitch, kNumber, kText, kPath, kProgram, kList };

  std::string key;   // In a job file. A dot puts it in a table.
  std::string flag;  // Empty if it has none.
  Kind kind;
  std::string value_name;
  std::string help;
  // Takes "true" or "false" for a switch, and one value unless for a list. Throws InputError.
  std::function<void(Job&, const std::vector<std::string>&)> apply;
};

const std::vector<Setting>& job_settings();

}  // namespace sitepath
