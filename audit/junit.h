// JUnit XML, which CI services show as a list of tests.
#pragma once

#include <string>
#include <vector>

namespace sitepath {

struct JunitCase {
  enum class Outcome { kPassed, kFailure, kError, kSkipped };

  std::string name;
  Outcome outcome = Outcome::kPassed;
  std::string message;
  std::string text;  // Of a failure, or else what the test printed.
  double seconds = 0;
};

std::string junit_xml(const std::vector<JunitCase>& cases);

}  // namespace sitepath
