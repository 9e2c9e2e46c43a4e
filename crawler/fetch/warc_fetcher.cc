#include "crawler/fetch/warc_fetcher.h"

#include <zlib.h>

#include <set>
#include <utility>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/error.h"
#include "base/wording.h"
#include "crawler/html/media_type.h"
#include "graph/url.h"

namespace sitepath {

WarcFetcher::WarcFetcher(const std::vector<std::string>& files, size_t most_body_bytes)
    : most_body_bytes_(most_body_bytes), bodies_(std::tmpfile(), std::fclose) {
  if (!bodies_) throw Unfinished("cannot make a temporary file: {}", system_message());
  for (const std::string& file : files) read_archive(file);
  std::set<std::string_view> origins;
  for (const std::string& url : captured_) {
    if (by_url_[url].size == 0) continue;
    pages_.push_back(url);
    if (origins.insert(origin_of(url)).second) roots_.push_back(url);
  }
  if (pages_.empty()) throw InputError("there is no HTML page in {}", join(files, ", "));
}

void WarcFetcher::read_archive(const std::string& file) {
  constexpr size_t kRoomForHeaders = size_t{1} << 21;
  // gzread() passes a file that is not compressed straight through.
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rbe"), gzclose);
  if (!stream) throw InputError("cannot read {}: {}", file, system_message());
  const auto input = [&](std::span<char> buffer) {
    const int count = gzread(stream.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
    int code = Z_OK;
    const char* message = gzerror(stream.get(), &code);
    if (count <= 0 && code != Z_OK) throw InputError("cannot read {}", message);
    return static_cast<size_t>(count);
  };
  WarcReader reader(input, file, most_body_bytes_ + kRoomForHeaders);
  while (std::optional<WarcRecord> record = reader.next()) add(*record);
}

void WarcFetcher::add(WarcRecord& record) {
  HeaderFields& fields = record.fields;
  const std::string& type = fields["warc-type"];
  const std::optional<Url> target = parse_url(trim(fields["warc-target-uri"], "<>"));
  if (!target) return;
  const std::string url = target->page();
  const std::string& digest = fields["warc-payload-digest"];
  Capture capture;
  if (type == "revisit") {
    const auto original = by_digest_.find(digest);
    if (original == by_digest_.end() || by_url_.contains(url)) return;
    capture = original->second;
  } else if (type == "resource") {
    capture = set_aside(
        url,
        {.status = 200, .content_type = fields["content-type"], .body = std::move(record.block)});
  } else if (std::optional<Response> response =
                 type == "response" ? parse_http_response(record.block, most_body_bytes_)
                                    : std::nullopt) {
    if (record.is_cut && response->body) response->body->resize(most_body_bytes_ + 1, ' ');
    capture = set_aside(url, std::move(*response));
  } else {
    return;
  }
  if (capture.response.status == 304) return;
  if (!digest.empty() && capture.response.status == 200) by_digest_[digest] = capture;
  if (by_url_.insert_or_assign(url, std::move(capture)).second) captured_.push_back(url);
}

WarcFetcher::Capture WarcFetcher::set_aside(const std::string& url, Response response) {
  const std::optional<std::string> body = std::exchange(response.body, std::nullopt);
  if (!body || !is_page(url, response.content_type, *body)) return {std::move(response)};
  const std::string packed = compress(*body);
  const long offset = std::ftell(bodies_.get());
  if (std::fwrite(packed.data(), 1, packed.size(), bodies_.get()) != packed.size())
    throw Unfinished("cannot write a temporary file: {}", system_message());
  return {std::move(response), offset, packed.size()};
}

Response WarcFetcher::answer(const Request& request) {
  const auto found = by_url_.find(request.url);
  if (found == by_url_.end())
    return {.failure = Response::Failure::kAbsent, .message = "it is not in the archive"};
  auto [response, offset, size] = found->second;
  if (size == 0) return response;
  std::string packed(size, '\0');
  if (std::fseek(bodies_.get(), offset, SEEK_SET) != 0 ||
      std::fread(packed.data(), 1, size, bodies_.get()) != size) {
    throw Unfinished("cannot read a temporary file: {}", system_message());
  }
  response.body = decompress(packed);
  return response;
}

}  // namespace sitepath
