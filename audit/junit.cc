#include "audit/junit.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/escaping.h"

namespace sitepath {
namespace {

std::string junit_outcome(const JunitCase& test) {
  const std::string message = xml_text(test.message);
  switch (test.outcome) {
    case JunitCase::Outcome::kFailure:
      return fmt::format("<failure message=\"{}\">{}</failure>", message, xml_text(test.text));
    case JunitCase::Outcome::kError:
      return fmt::format("<error message=\"{}\"/>", message);
    case JunitCase::Outcome::kSkipped:
      return fmt::format("<skipped message=\"{}\"/>", message);
    case JunitCase::Outcome::kPassed:
      break;
  }
  return test.text.empty() ? "" : fmt::format("<system-out>{}</system-out>", xml_text(test.text));
}

}  // namespace

std::string junit_xml(const std::vector<JunitCase>& cases) {
  std::string elements;
  for (const JunitCase& test : cases)
    elements += fmt::format(
        "    <testcase classname=\"sitepath\" name=\"{}\" time=\"{:.3f}\">{}</testcase>\n",
        xml_text(test.name), test.seconds, junit_outcome(test));
  const auto count = [&](JunitCase::Outcome outcome) {
    return std::ranges::count(cases, outcome, &JunitCase::outcome);
  };
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"sitepath\" tests=\"{}\" failures=\"{}\" errors=\"{}\" "
      "skipped=\"{}\">\n{}"
      "  </testsuite>\n</testsuites>\n",
      cases.size(), count(JunitCase::Outcome::kFailure), count(JunitCase::Outcome::kError),
      count(JunitCase::Outcome::kSkipped), elements);
}

}  // namespace sitepath
