// Reads a job from a TOML file.
#pragma once

#include <string>
#include <string_view>

#include "pipeline/job.h"

namespace sitepath {

// Throws InputError, naming the line, for a key that is unknown or a value that does not fit.
// Relative paths are taken from the file's folder.
Job read_job_file(const std::string& path);
Job parse_job(std::string_view text, const std::string& path);

// Checks the name and the test. Throws InputError.
LabelDefinition label_definition(const std::string& name, const std::string& test);

}  // namespace sitepath
