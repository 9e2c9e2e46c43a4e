#include "crawler/fetch/warc_reader.h"

#include "base/ascii.h"
#include "base/error.h"
#include "crawler/fetch/content_coding.h"

namespace sitepath {
namespace {

constexpr size_t kLongestHeader = size_t{1} << 20;

// Reads up to the empty line. False if the lines run out first.
template <class NextLine>
bool read_fields(HeaderFields& fields, const NextLine& next_line) {
  for (size_t total = 0; total < kLongestHeader;) {
    const std::optional<std::string> line = next_line();
    if (!line || trim(*line).empty()) return line.has_value();
    total += line->size();
    fields.add_line(*line);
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

void read_body(std::string stored, const HeaderFields& fields, size_t most_bytes,
               Response& response) {
  std::string body;
  ContentDecoder decoder(fields);
  decoder.feed(stored,
               [&](std::string_view bytes) { return body.append(bytes).size() <= most_bytes; });
  if (!decoder.is_whole() && body.size() <= most_bytes) {
    // Some archivers keep the header but store the body already decompressed.
    const std::string_view start = trim(stored, " \t\r\n\uFEFF");
    if (!start.starts_with('<') && !(decoder.is_damaged() && body.empty())) {
      response.failure = Response::Failure::kPermanent;
      response.message = "its compressed body is damaged or cut short in the archive";
      return;
    }
    body = std::move(stored);
  }
  body.resize(std::min(body.size(), most_bytes + 1));
  response.body = std::move(body);
}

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
  const int64_t length = parse_integer(record.fields.first("content-length")).value_or(-1);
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
    fields = HeaderFields();
    read_fields(fields, [&] { return take_line(message); });
  }
  Response response = response_with(static_cast<int>(status), fields);
  const bool is_chunked = to_lower(fields.first("transfer-encoding")).ends_with("chunked");
  read_body(is_chunked ? unchunked(message) : std::string(message), fields, most_bytes, response);
  return response;
}

}  // namespace sitepath
