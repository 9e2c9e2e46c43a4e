#include "tests/fuzz/markup_pieces.h"
#include "tests/fuzz/reader_comparison.h"
#include "tests/fuzz/target.h"

// Unless it gives up, the streaming reader must give the events that gumbo does. The input is read
// as a page, and also as the choices that make a page.
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace sitepath;
  size_t used = 0;
  const auto below = [&](size_t bound) { return used < size ? data[used++] % bound : 0; };
  for (const std::string& html : {std::string(as_text(data, size)), random_page(size / 4, below)}) {
    // The readers are never given a byte-order mark.
    if (html.starts_with("\uFEFF")) continue;
    const std::string difference = compare_readers(html).difference;
    if (difference.empty() || may_mislead_gumbo(html)) continue;
    fmt::print(stderr, "{}\nin: {}\n", difference, html);
    require(false);
  }
  return 0;
}
