#include "crawler/fetch/warc_fetcher.h"

#include <zlib.h>

#include <set>
#include <utility>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/error.h"
#include "base/wording.h"
#include "graph/url.h"
#include "html/parse/media_type.h"

namespace sitepath {

WarcFetcher::WarcFetcher(const std::vector<std::string>& files, size_t most_body_bytes,
                         bool keeps_all)
    : most_body_bytes_(most_body_bytes),
      keeps_all_(keeps_all),
      bodies_(std::tmpfile(), std::fclose) {
  if (!bodies_) throw Unfinished("cannot make a temporary file: {}", system_message());
  WarcCaptures captures;
  for (const std::string& file : files) read_archive(file, captures);
  WarcCaptures::Choice choice = captures.choose();
  std::set<std::string, std::less<>> origins;
  for (Capture& capture : choice.captures) {
    const int status = capture.response.status;
    if (status / 100 != 2 || status == 206) capture.payload = {};
    if (capture.payload.is_page) {
      pages_.push_back(capture.url);
      if (origins.emplace(origin_of(capture.url)).second) roots_.push_back(capture.url);
    }
    std::string key = capture_key(capture.url);
    by_key_.emplace(std::move(key), std::move(capture));
  }
  if (!choice.without_original.empty()) {
    warnings_.push_back(
        fmt::format("the archive is deduplicated: for {}, such as {}, it has a revisit record but "
                    "not the original, so pages and the "
                    "root may be missing; give the earlier WARC files too",
                    counted(choice.without_original.size(), "URL"), choice.without_original[0]));
  }
  if (pages_.empty())
    throw InputError("there is no HTML page in {}{}", join(files, ", "),
                     warnings_.empty() ? "" : "; " + warnings_[0]);
}

void WarcFetcher::read_archive(const std::string& file, WarcCaptures& captures) {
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
  while (std::optional<WarcRecord> record = reader.next()) add(*record, captures);
}

void WarcFetcher::add(WarcRecord& record, WarcCaptures& captures) {
  const HeaderFields& fields = record.fields;
  const std::string type = fields.first("warc-type");
  const std::optional<Url> target = parse_url(trim(fields.first("warc-target-uri"), "<>"));
  if (!target) return;
  const std::string url = target->page();
  if (type == "request")
    return captures.add_request(fields, url, record.block.substr(0, record.block.find(' ')));

  std::optional<Response> response;
  if (type == "resource")
    response = {.status = 200,
                .content_type = fields.first("content-type"),
                .body = std::move(record.block)};
  if (type == "response") response = parse_http_response(record.block, most_body_bytes_);
  if (type == "revisit")
    response = parse_http_response(record.block, most_body_bytes_).value_or(Response());
  if (!response) return;
  std::optional<std::string> body = std::exchange(response->body, std::nullopt);
  if (body && record.is_cut) body->resize(most_body_bytes_ + 1, ' ');
  // The page of an error is kept too, since a later success may be a revisit of it.
  const bool has_page = body && type != "revisit" && is_page(url, response->content_type, *body);
  const bool is_partial =
      !fields.all("warc-truncated").empty() || !fields.all("warc-segment-number").empty();
  if (response->status / 100 != 2 || type == "revisit")
    response->failure = Response::Failure::kNone;
  if (has_page && is_partial && response->status / 100 == 2) {
    response->failure = Response::Failure::kPermanent;
    response->message = "the archive holds only the first part of it";
  }
  const bool is_needed = body && type != "revisit" &&
                         (keeps_all_ || media_type_of(response->content_type) == "text/css");
  if (body && type != "revisit" && !is_partial && !record.is_cut &&
      body->size() <= most_body_bytes_)
    response->length = body->size();
  const Payload payload = (has_page || is_needed) && response->failure == Response::Failure::kNone
                              ? set_aside(*body, has_page)
                              : Payload();
  captures.add(fields, {url, std::move(*response), payload});
}

Payload WarcFetcher::set_aside(const std::string& body, bool is_page) {
  const std::string packed = compress(body);
  const long offset = std::ftell(bodies_.get());
  if (std::fwrite(packed.data(), 1, packed.size(), bodies_.get()) != packed.size())
    throw Unfinished("cannot write a temporary file: {}", system_message());
  return {offset, packed.size(), is_page};
}

std::string WarcFetcher::name_of(std::string url) {
  const auto found = by_key_.find(capture_key(url));
  return found == by_key_.end() ? std::move(url) : found->second.url;
}

Response WarcFetcher::answer(const Request& request) {
  const auto found = by_key_.find(capture_key(request.url));
  if (found == by_key_.end())
    return {.failure = Response::Failure::kAbsent, .message = "it is not in the archive"};
  Response response = found->second.response;
  const auto [offset, size, is_page] = found->second.payload;
  if (size == 0 || !request.wants_body()) return response;
  std::string packed(size, '\0');
  if (std::fseek(bodies_.get(), offset, SEEK_SET) != 0 ||
      std::fread(packed.data(), 1, size, bodies_.get()) != size) {
    throw Unfinished("cannot read a temporary file: {}", system_message());
  }
  response.body = decompress(packed);
  return response;
}

}  // namespace sitepath
