#include "crawler/fetch/robots.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view text = as_text(data, size);
  const sitepath::Robots robots(text, "sitepath");
  robots.allows(text.substr(text.rfind('\n') + 1));
  require(robots.allows("/robots.txt") && robots.crawl_delay().value_or(0) >= 0);
  return 0;
}
