#include "base/error.h"
#include "crawler/fetch/warc_reader.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace sitepath;
  constexpr size_t kLimit = 1000;
  std::string_view rest = as_text(data, size);
  const auto input = [&](std::span<char> buffer) {
    const size_t count = rest.copy(buffer.data(), 97);
    rest.remove_prefix(count);
    return count;
  };
  try {
    WarcReader reader(input, "fuzz", kLimit);
    while (const std::optional<WarcRecord> record = reader.next()) {
      const std::optional<Response> response = parse_http_response(record->block, kLimit);
      require(record->block.size() <= kLimit &&
              (!response || response->body.value_or("").size() <= kLimit + 1));
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
