#include "crawler/fetch/warc_reader.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/error.h"

namespace sitepath {
namespace {

constexpr size_t kLongestHeader = size_t{1} << 20;

// Reads up to the empty line. False if the lines run out first.
template <class NextLine>
bool read_fields(HeaderFields& fields, const NextLine& next_line) {
  std::string* last = nullptr;
  for (size_t total = 0; total < kLongestHeader;) {
    const std::optional<std::string> line = next_line();
    if (!line || trim(*line).empty()) return line.has_value();
    total += line->size();
    const size_t colon = line->find(':');
    if (is_space(line->front()) && last != nullptr) {
      last->append(" ").append(trim(*line));
    } else if (colon != std::string::npos) {
      last = &fields[to_lower(trim(line->substr(0, colon)))];
      last->append(last->empty() ? "" : "\n").append(trim(line->substr(colon + 1)));
    }
  }
  return false;
}

std::optional<std::string> take_line(std::string_view& text) {
  const size_t end = text.find('\n');
  if (end == std::string_view::npos) return std::nullopt;
  std::string line(text.substr(0, end));
  text.remove_prefix(end + 1);
  return line;
}

// Some archivers keep the header but store the body already joined, so that is what is assumed
// when it does not start with a chunk.
std::string unchunked(std::string_view body) {
  std::string joined;
  for (std::string_view rest = body;; take_line(rest)) {
    const std::string line = take_line(rest).value_or("");
    const int64_t size = parse_integer(trim(line.substr(0, line.find(';'))), 16).value_or(-1);
    if (size <= 0) return size < 0 && joined.empty() ? std::string(body) : joined;
    const std::string_view chunk = rest.substr(0, static_cast<size_t>(size));
    joined += chunk;
    rest.remove_prefix(chunk.size());
  }
}

std::string first_of(const std::string& values) { return values.substr(0, values.find('\n')); }

}  // namespace

void WarcReader::fail(std::string_view fault) const {
  if (records_ == 0) throw InputError("{} is not a WARC file", name_);
  throw InputError("{}: record {}: {}", name_, records_, fault);
}

bool WarcReader::fill() {
  if (position_ < buffer_.size()) return true;
  buffer_.resize(size_t{1} << 16);
  buffer_.resize(input_(buffer_));
  position_ = 0;
  return !buffer_.empty();
}

std::optional<std::string> WarcReader::line() {
  std::string text;
  while (fill()) {
    const char c = buffer_[position_++];
    if (c == '\n') return text;
    text += c;
    if (text.size() > kLongestHeader) fail("a header line has no end");
  }
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<WarcRecord> WarcReader::next() {
  std::optional<std::string> version = line();
  while (version && trim(*version).empty()) version = line();
  if (!version && records_ > 0) return std::nullopt;
  if (!version || !version->starts_with("WARC/"))
    fail("what follows it is not a record; its Content-Length may be wrong");
  ++records_;
  WarcRecord record;
  if (!read_fields(record.fields, [this] { return line(); }))
    fail("the file ends inside its header");
  const int64_t length = parse_integer(record.fields["content-length"]).value_or(-1);
  if (length < 0) fail("it has no valid Content-Length");
  for (auto left = static_cast<size_t>(length); left > 0;) {
    if (!fill()) fail("the file ends inside it");
    const std::string_view piece = std::string_view(buffer_).substr(position_, left);
    record.block += piece.substr(0, most_block_bytes_ - record.block.size());
    position_ += piece.size();
    left -= piece.size();
  }
  record.is_cut = record.block.size() < static_cast<size_t>(length);
  return record;
}

std::optional<Response> parse_http_response(std::string_view message, size_t most_bytes) {
  HeaderFields fields;
  int64_t status = 100;
  while (status / 100 == 1) {
    const std::string status_line = take_line(message).value_or("");
    const std::vector<std::string_view> words = tokens(status_line);
    status = words.size() < 2 || !words[0].starts_with("HTTP/")
                 ? 0
                 : parse_integer(words[1]).value_or(0);
    if (status < 100 || status > 999) return std::nullopt;
    fields.clear();
    read_fields(fields, [&] { return take_line(message); });
  }
  Response response{.status = static_cast<int>(status),
                    .content_type = first_of(fields["content-type"]),
                    .location = first_of(fields["location"]),
                    .robots = fields["x-robots-tag"]};
  if (status / 100 != 2) return response;
  std::string body = to_lower(fields["transfer-encoding"]).ends_with("chunked")
                         ? unchunked(message)
                         : std::string(message);
  const std::string encoding = to_lower(fields["content-encoding"]);
  if (encoding.ends_with("gzip") || encoding == "deflate") {
    Inflated inflated = inflate(body, most_bytes);
    if (inflated.is_whole || !inflated.bytes.empty()) body = std::move(inflated.bytes);
  } else if ((encoding == "br" || encoding == "zstd") && !trim(body).starts_with('<')) {
    response.failure = Response::Failure::kAbsent;
    response.message =
        fmt::format("the archive holds it compressed with {}, which cannot be read", encoding);
    return response;
  }
  body.resize(std::min(body.size(), most_bytes + 1));
  response.body = std::move(body);
  return response;
}

}  // namespace sitepath
