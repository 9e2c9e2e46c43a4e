#include <string>

#include "crawler/fetch/robots.h"
#include "graph/percent.h"
#include "tests/fuzz/target.h"

// The input is a file, and its last line also serves as a path.
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace sitepath;
  const std::string file(as_text(data, size));
  const std::string path = "/p" + percent_encode(file.substr(file.rfind('\n') + 1), "#");
  const Robots robots(file, "sitepath");
  // Another spelling of a path that is barred is barred too, unless the file has escapes of its
  // own.
  require(file.find('%') != std::string::npos ||
          robots.allows(path) == robots.allows(with_normal_escapes(path)));
  // A rule that spells the path out bars it.
  const std::string literal = percent_encode(path, "*$");
  require(literal.size() > kRobotsBytes / 2 ||
          !Robots("User-agent: *\nDisallow: " + literal + "$", "sitepath").allows(path));
  return 0;
}
