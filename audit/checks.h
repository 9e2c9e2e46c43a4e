// Runs a job's rules. A rule is a query that should have no rows.
#pragma once

#include <string>
#include <vector>

#include "audit/settings.h"
#include "optimizer/engine.h"

namespace sitepath {

struct CheckResult {
  enum class Outcome { kPassed, kFailed, kBadQuery, kUnfinished, kSkipped };

  struct Offender {
    std::string row;
    std::string path;  // The clicks that lead there from the start, if any do.
    PageList pages;    // Those of the row.
  };

  CheckRule rule;
  Outcome outcome = Outcome::kPassed;
  size_t count = 0;
  std::vector<Offender> offenders;  // The first of them.
  std::string error;                // Why it was not judged, if it neither passed nor failed.
  double seconds = 0;

  std::string_view outcome_name() const;
};

// The rules of configs/checks.toml.
std::vector<CheckRule> standard_rules();

// Keeps up to options.limit offenders. A rule that cannot be run is a result, not an exception.
// The options' bounds are for this rule alone.
CheckResult run_check(const Site& site, const CheckRule& rule, const QueryOptions& options);

std::string junit_xml(const std::vector<CheckResult>& results);

}  // namespace sitepath
