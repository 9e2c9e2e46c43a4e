// Reads the records of a WARC file (ISO 28500), and the HTTP responses inside them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "crawler/fetch/headers.h"

namespace sitepath {

struct WarcRecord {
  HeaderFields fields;
  std::string block;
  bool is_cut = false;  // The block was longer than what was kept of it.
};

class WarcReader {
 public:
  // Fills some of the buffer and says how much; 0 at the end.
  using Input = std::function<size_t(std::span<char>)>;

  WarcReader(Input input, std::string name, size_t most_block_bytes)
      : input_(std::move(input)), name_(std::move(name)), most_block_bytes_(most_block_bytes) {}

  // Nothing at the end. Throws InputError, naming the record, for a file that is damaged.
  std::optional<WarcRecord> next();

 private:
  bool fill();
  std::optional<std::string> line();
  [[noreturn]] void fail(std::string_view fault) const;

  Input input_;
  std::string name_;
  size_t most_block_bytes_;
  std::string buffer_;
  size_t position_ = 0;
  size_t records_ = 0;
};

// Undoes chunking and compression, keeping one byte more than `most_bytes` of a body that is
// larger. The body is there whatever the status, unless it is damaged. Nothing if there is no
// status line.
std::optional<Response> parse_http_response(std::string_view message, size_t most_bytes);

}  // namespace sitepath
