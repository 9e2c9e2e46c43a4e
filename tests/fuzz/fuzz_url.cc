#include "base/ascii.h"
#include "graph/url.h"
#include "tests/fuzz/target.h"

// The name of a page must parse to itself.
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace sitepath;
  static const std::optional<Url> base = parse_url("http://example.org/a/b?c");
  const std::optional<Url> url = parse_url(as_text(data, size), &*base);
  require(page_at(as_text(data, size), *base) == (url ? url->page() : ""));
  if (!url) return 0;
  const std::string page = url->page();
  const std::optional<Url> again = parse_url(page);
  require(is_ascii(page) && again && again->page() == page && host_of(page) == url->host &&
          path_of(page) == url->path);
  return 0;
}
