// Undoes a Content-Encoding piece by piece, as browsers do: gzip, deflate with or without its zlib
// wrapper, Brotli and zstd, one upon another if need be. What follows the end of the compressed
// data is ignored, and a header that names any other coding, such as "UTF-8", is taken for a
// mistake.
//
// libcurl can do most of this, but it refuses those two cases, and passes a body that is cut short.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "crawler/fetch/headers.h"

namespace sitepath {

constexpr const char* kAcceptedCodings = "gzip, deflate, br, zstd";

class ContentDecoder {
 public:
  // Takes the next decoded bytes, and returns whether it wants more. The pieces are small, so a
  // body that swells a thousandfold can be stopped early.
  using Sink = std::function<bool(std::string_view)>;
  class Stage;

  explicit ContentDecoder(const HeaderFields& fields);
  ~ContentDecoder();

  // Returns false if the bytes are damaged, or the sink has had enough.
  bool feed(std::string_view bytes, const Sink& sink);

  bool is_damaged() const;
  // Whether the bytes so far end where a body may.
  bool is_whole() const;

 private:
  bool feed_stage(size_t stage, std::string_view bytes, const Sink& sink);

  std::vector<std::unique_ptr<Stage>> stages_;  // The outermost coding first.
};

}  // namespace sitepath
