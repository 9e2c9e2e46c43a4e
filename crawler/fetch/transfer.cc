#include "crawler/fetch/transfer.h"

#include <fmt/core.h>

#include <cmath>

#include "base/ascii.h"
#include "base/error.h"
#include "crawler/html/media_type.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// An unwanted body this small is read to its end, which keeps the connection alive.
constexpr size_t kMostDrainedBytes = size_t{1} << 16;

bool may_pass(CURLcode code) {
  switch (code) {
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
    case CURLE_URL_MALFORMAT:
    case CURLE_UNSUPPORTED_PROTOCOL:
    case CURLE_BAD_CONTENT_ENCODING:
      return false;
    default:
      return true;
  }
}

}  // namespace

Transfer::Transfer(Request request, const FetchOptions& options, const Credentials& credentials,
                   const Route& route)
    : request_(std::move(request)),
      timeout_(options.timeout),
      via_proxy_(!route.proxy.empty()),
      guard_(request_.allow_private || via_proxy_) {
  if (!handle_) throw Unfinished("cannot start a request: out of memory");
  set(CURLOPT_URL, request_.url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_PATH_AS_IS, 1L);
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_QUICK_EXIT, 1L);  // A name lookup that hangs must not hold up the loop.
  set(CURLOPT_TIMEOUT_MS, static_cast<long>(std::ceil(1000 * std::min(options.timeout, 1e6))));
  set(CURLOPT_USERAGENT, options.user_agent.c_str());
  set(CURLOPT_ACCEPT_ENCODING, "");
  set(CURLOPT_HTTP_VERSION, static_cast<long>(CURL_HTTP_VERSION_2TLS));
  set(CURLOPT_BUFFERSIZE, 1L << 16);
  set(CURLOPT_SHARE, route.share);
  set(CURLOPT_COOKIEFILE, "");
  set(CURLOPT_PROXY, route.proxy.c_str());
  set(CURLOPT_NOPROXY, "");
  set(CURLOPT_WRITEFUNCTION, on_data);
  set(CURLOPT_WRITEDATA, this);
  set(CURLOPT_OPENSOCKETFUNCTION, on_socket);
  set(CURLOPT_OPENSOCKETDATA, this);
  if (!credentials.ca_file.empty()) set(CURLOPT_CAINFO, credentials.ca_file.c_str());
  if (route.sends_credentials) {
    if (!credentials.user_and_password.empty())
      set(CURLOPT_USERPWD, credentials.user_and_password.c_str());
    if (!credentials.cookies.empty()) set(CURLOPT_COOKIE, credentials.cookies.c_str());
    for (const std::string& line : credentials.headers) add_header(line);
  }
  if (!request_.etag.empty()) add_header("If-None-Match: " + request_.etag);
  if (!request_.last_modified.empty()) add_header("If-Modified-Since: " + request_.last_modified);
  set(CURLOPT_HTTPHEADER, headers_.get());
}

void Transfer::add_header(const std::string& line) {
  headers_.reset(curl_slist_append(headers_.release(), line.c_str()));
}

std::string Transfer::header(const char* name, const char* separator) const {
  std::string values;
  curl_header* found = nullptr;
  for (size_t i = 0; curl_easy_header(handle(), name, i, CURLH_HEADER, -1, &found) == CURLHE_OK;
       ++i) {
    values += found->value;
    if (separator == nullptr) break;
    values += separator;
  }
  return values;
}

size_t Transfer::on_data(char* data, size_t, size_t size, void* transfer) {
  return size == 0 || static_cast<Transfer*>(transfer)->receive({data, size})
             ? size
             : CURL_WRITEFUNC_ERROR;
}

curl_socket_t Transfer::on_socket(void* transfer, curlsocktype, curl_sockaddr* address) {
  if (!static_cast<Transfer*>(transfer)->guard_.admits(address->addr)) return CURL_SOCKET_BAD;
  return socket(address->family, address->socktype | SOCK_CLOEXEC, address->protocol);
}

bool Transfer::receive(std::string_view bytes) {
  body_ += bytes;
  if (state_ == Body::kUndecided) decide(false);
  if (state_ == Body::kDrained && body_.size() > kMostDrainedBytes) state_ = Body::kBrokenOff;
  if (state_ == Body::kKept && body_.size() > request_.most_bytes) state_ = Body::kTooLarge;
  return state_ != Body::kBrokenOff && state_ != Body::kTooLarge;
}

void Transfer::decide(bool at_end) {
  bool wanted =
      info<long>(CURLINFO_RESPONSE_CODE) / 100 == 2 && request_.wanted != Request::Wanted::kStatus;
  if (wanted && request_.wanted == Request::Wanted::kPage) {
    const std::string type = header("Content-Type");
    const bool may_be_page =
        type.empty() || is_html_type(media_type_of(type)) || trim(body_).starts_with('<');
    if (!at_end && may_be_page && body_.size() < kSniffedBytes) return;
    wanted = is_page(request_.url, type, body_);
  }
  const auto length = static_cast<size_t>(info<curl_off_t>(CURLINFO_CONTENT_LENGTH_DOWNLOAD_T));
  state_ = wanted ? Body::kKept : length <= kMostDrainedBytes ? Body::kDrained : Body::kBrokenOff;
  if (wanted && length <= request_.most_bytes) body_.reserve(length);
  if (wanted && body_.size() > request_.most_bytes) state_ = Body::kTooLarge;
}

Response Transfer::refusal(uint64_t id) {
  return {.id = id,
          .failure = Response::Failure::kPrivateAddress,
          .message = "it leads to a private address, and the crawl began at a public one"};
}

void Transfer::describe_failure(CURLcode code, Response& response) const {
  if (state_ == Body::kTooLarge) {
    response.fail_as_too_large(request_);
  } else if (code == CURLE_OPERATION_TIMEDOUT) {
    response.failure = Response::Failure::kTimeout;
    response.message = fmt::format("timed out after {} s (timeout)", timeout_);
  } else {
    response.failure =
        may_pass(code) ? Response::Failure::kConnection : Response::Failure::kPermanent;
    // libcurl's longer message can quote a proxy's URL, with its password.
    response.message = curl_easy_strerror(code);
    if (code == CURLE_PEER_FAILED_VERIFICATION)
      response.message =
          "the server's certificate could not be verified; if it is from your own authority, name "
          "that with --ca-file";
    if (via_proxy_) response.message += " (through a proxy)";
  }
}

Response Transfer::finish(CURLcode code) {
  if (code != CURLE_OK && guard_.has_refused()) return refusal(request_.id);
  const char* address = info<char*>(CURLINFO_PRIMARY_IP);
  Response response{.id = request_.id,
                    .status = static_cast<int>(info<long>(CURLINFO_RESPONSE_CODE)),
                    .content_type = header("Content-Type"),
                    .location = header("Location"),
                    .etag = header("ETag"),
                    .last_modified = header("Last-Modified"),
                    .robots = header("X-Robots-Tag", "\n"),
                    .seconds = info<double>(CURLINFO_STARTTRANSFER_TIME) -
                               info<double>(CURLINFO_PRETRANSFER_TIME),
                    .from_private_address = is_private_host(
                        via_proxy_ || address == nullptr ? host_of(request_.url) : address)};
  if (const auto seconds = info<curl_off_t>(CURLINFO_RETRY_AFTER); seconds > 0)
    response.retry_after = static_cast<double>(seconds);
  if (code == CURLE_OK && state_ == Body::kUndecided) decide(true);
  const bool has_all_we_want = state_ == Body::kDrained || state_ == Body::kBrokenOff;
  if (state_ == Body::kTooLarge || (code != CURLE_OK && !has_all_we_want))
    describe_failure(code, response);
  if (state_ == Body::kTooLarge || (code == CURLE_OK && state_ == Body::kKept))
    response.body = std::move(body_);
  return response;
}

}  // namespace sitepath
