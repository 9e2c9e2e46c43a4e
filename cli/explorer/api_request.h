// One request to the explorer's API.
#pragma once

#include <map>
#include <string>

#include "cli/output/json.h"
#include "pipeline/job.h"
#include "site/site.h"

namespace sitepath {

// For each request as a whole.
struct ApiBounds {
  double seconds = 10;
  size_t bytes = 500'000'000;
  size_t rows = 1000;
};

struct ApiRequest {
  Site site;
  std::map<std::string, std::string> parameters;
  ApiBounds bounds;
  const Job& job;  // For its [audit] and its checks.

  // "" if the parameter was not given.
  std::string optional(const std::string& name) const;
  // Throws InputError if it was not.
  std::string required(const std::string& name) const;

  size_t row_limit() const;
  // The table's first rows, with the number of all as `total`.
  Json bounded(Table table) const;
};

}  // namespace sitepath
