#include "base/unicode.h"
#include "base/words.h"
#include "crawler/fetch/sitemap.h"
#include "html/parse/encoding.h"
#include "html/parse/xhtml.h"
#include "tests/fuzz/target.h"

// What a body goes through outside gumbo.
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace sitepath;
  const std::string_view body = as_text(data, size);
  std::string converted;
  const std::string text =
      to_valid_utf8(decode_page(body, detect_encoding(body, "", false), converted));
  xhtml_as_html(text);
  parse_sitemap(body, "http://example.org/");
  require(folded_words(text).find('"') == std::string::npos);
  return 0;
}
