#include "crawler/fetch/transfer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/ascii.h"
#include "base/error.h"
#include "graph/url.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

// An unwanted body this small is read to its end, which keeps the connection alive.
constexpr size_t kMostDrainedBytes = size_t{1} << 16;

// Some servers answer 404 or 406 unless they are asked for HTML, as a browser asks.
constexpr const char* kAcceptedByBrowsers =
    "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";

constexpr int kProxyAuthenticationRequired = 407;

bool may_pass(CURLcode code) {
  switch (code) {
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
    case CURLE_URL_MALFORMAT:
    case CURLE_UNSUPPORTED_PROTOCOL:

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
  if (request_.wanted == Request::Wanted::kHead) set(CURLOPT_NOBODY, 1L);
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_QUICK_EXIT, 1L);  // A name lookup that hangs must not hold up the loop.
  set(CURLOPT_TIMEOUT_MS, static_cast<long>(std::ceil(1000 * std::min(options.timeout, 1e6))));
  set(CURLOPT_USERAGENT, options.user_agent.c_str());
  set(CURLOPT_HTTP_CONTENT_DECODING, 0L);
  set(CURLOPT_HTTP_VERSION, static_cast<long>(CURL_HTTP_VERSION_2TLS));
  set(CURLOPT_BUFFERSIZE, 1L << 16);
  if (route.share != nullptr) set(CURLOPT_SHARE, route.share);
  set(CURLOPT_COOKIEFILE, "");
  if (request_.browser) set_method(*request_.browser);
  set(CURLOPT_PROXY, route.proxy.c_str());
  set(CURLOPT_NOPROXY, "");
  set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  set(CURLOPT_HEADERFUNCTION, on_header);
  set(CURLOPT_HEADERDATA, this);
  set(CURLOPT_WRITEFUNCTION, on_data);
  set(CURLOPT_WRITEDATA, this);
  set(CURLOPT_OPENSOCKETFUNCTION, on_socket);
  set(CURLOPT_OPENSOCKETDATA, this);
  if (!credentials.ca_file.empty()) {
    set(CURLOPT_CAINFO, credentials.ca_file.c_str());
    set(CURLOPT_PROXY_CAINFO, credentials.ca_file.c_str());
  }
  if (route.sends_credentials && !credentials.user_and_password.empty())
    set(CURLOPT_USERPWD, credentials.user_and_password.c_str());
  if (!route.cookies.empty()) set(CURLOPT_COOKIE, route.cookies.c_str());
  set_headers(credentials, route.sends_credentials);
}

void Transfer::set_method(const BrowserPart& part) {
  if (part.method == "HEAD") set(CURLOPT_NOBODY, 1L);
  if (request_.is_safe()) return;
  set(CURLOPT_CUSTOMREQUEST, part.method.c_str());
  set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(part.body.size()));
  set(CURLOPT_POSTFIELDS, part.body.data());
  // libcurl repeats a request if a kept connection turns out to be dead, and this one may have
  // arrived.
  set(CURLOPT_FRESH_CONNECT, 1L);
}

void Transfer::set_headers(const Credentials& credentials, bool sends_credentials) {
  std::vector<std::string> lines;
  if (sends_credentials) lines = credentials.headers;
  const auto add_unless_given = [&](const std::string& name, const std::string& value) {
    const auto is_it = [&](const std::string& line) {
      return starts_with_ignoring_case(line, to_lower(name) + ":");
    };
    if (!value.empty() && std::none_of(lines.begin(), lines.end(), is_it))
      lines.push_back(name + ": " + value);
  };
  if (request_.browser) {
    for (const auto& [name, value] : request_.browser->headers) add_unless_given(name, value);
  }
  const bool may_be_page =
      request_.wanted == Request::Wanted::kPage || request_.wanted == Request::Wanted::kStatus;
  add_unless_given("Accept", may_be_page ? kAcceptedByBrowsers : "*/*");
  // The header tells an asset's size only if the body would come as it is.
  add_unless_given("Accept-Encoding",
                   may_be_page || request_.wants_body() ? kAcceptedCodings : "identity");
  add_unless_given("If-None-Match", request_.etag);
  add_unless_given("If-Modified-Since", request_.last_modified);
  for (const std::string& line : lines)
    headers_.reset(libcurl().curl_slist_append(headers_.release(), line.c_str()));
  set(CURLOPT_HTTPHEADER, headers_.get());
}

size_t Transfer::on_header(char* data, size_t, size_t size, void* transfer) {
  static_cast<Transfer*>(transfer)->receive_header({data, size});
  return size;
}

size_t Transfer::on_data(char* data, size_t, size_t size, void* transfer) {
  auto& self = *static_cast<Transfer*>(transfer);
  if (!self.decoder_) self.receive_header("");  // The header had no empty line.
  const bool goes_on =
      self.decoder_ && self.decoder_->feed({data, size}, [&](std::string_view bytes) {
        return self.receive(bytes);
      });
  return goes_on ? size : CURL_WRITEFUNC_ERROR;
}

void Transfer::receive_header(std::string_view line) {
  constexpr size_t kLongestHeader = size_t{1} << 20;
  header_bytes_ += line.size();
  // What follows a whole header is a trailer. A header past the limit never ends, so its request
  // fails.
  if (decoder_ || header_bytes_ > kLongestHeader) return;
  if (!trim(line).empty()) return fields_.add_line(line);
  const auto status = static_cast<int>(info<long>(CURLINFO_RESPONSE_CODE));
  if (status < 200) {
    fields_ = HeaderFields();  // That was an interim response, such as 103 Early Hints.
    return;
  }
  response_ = response_with(status, fields_);
  decoder_.emplace(fields_);
  if (request_.browser) response_.fields = fields_.list();
  // A script may read what an error says. Nothing reads the body of a redirect.
  const bool is_read =
      status / 100 == 2 || (status >= 400 && request_.wanted == Request::Wanted::kResource);
  const bool is_head = request_.browser && request_.browser->method == "HEAD";
  if (!is_read || is_head || !request_.wants_body()) leave_body();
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
  if (request_.wanted == Request::Wanted::kPage) {
    const std::string& type = response_.content_type;
    const bool may_be_page =
        type.empty() || is_html_type(media_type_of(type)) || trim(body_).starts_with('<');
    if (!at_end && may_be_page && body_.size() < kSniffedBytes) return;
    if (!is_page(request_.url, type, body_)) return leave_body();
  }
  state_ = body_.size() > request_.most_bytes ? Body::kTooLarge : Body::kKept;
  const auto length = static_cast<size_t>(info<curl_off_t>(CURLINFO_CONTENT_LENGTH_DOWNLOAD_T));
  if (length <= request_.most_bytes) body_.reserve(length);
}

void Transfer::leave_body() {
  const int64_t length = parse_integer(fields_.first("content-length")).value_or(-1);
  state_ = static_cast<size_t>(length) <= kMostDrainedBytes ? Body::kDrained : Body::kBrokenOff;
}

Response Transfer::refusal(uint64_t id) {
  return {.id = id,
          .failure = Response::Failure::kPrivateAddress,
          .message = "it leads to a private address, and the crawl began at a public one"};
}

void Transfer::describe_failure(CURLcode code) {
  response_.failure = Response::Failure::kConnection;
  if (state_ == Body::kTooLarge) {
    response_.fail_as_too_large(request_);
  } else if (code == CURLE_OPERATION_TIMEDOUT) {
    response_.failure = Response::Failure::kTimeout;
    response_.message = fmt::format("timed out after {} s (timeout)", timeout_);
  } else if (decoder_ && decoder_->is_damaged()) {
    response_.failure = Response::Failure::kPermanent;
    response_.message = "the body is not compressed as its Content-Encoding says";
  } else if (code == CURLE_OK) {
    response_.message = decoder_ ? "the compressed body is cut short" : "the header is cut short";
  } else {
    if (!may_pass(code)) response_.failure = Response::Failure::kPermanent;
    // libcurl's longer message can quote a proxy's URL, with its password.
    response_.message = libcurl().curl_easy_strerror(code);
    if (code == CURLE_PEER_FAILED_VERIFICATION)
      response_.message =
          "the server's certificate could not be verified; if it is from your own authority, name "
          "that with --ca-file";
    if (via_proxy_) response_.message += " (through a proxy)";
  }
}

// What a proxy says of itself is not the site's answer, so it gives the page no status.
bool Transfer::is_refused_by_proxy() {
  const long tunnel_status = info<long>(CURLINFO_HTTP_CONNECTCODE);
  const long status = tunnel_status >= 300 ? tunnel_status : response_.status;
  if (tunnel_status < 300 && !(via_proxy_ && status == kProxyAuthenticationRequired)) return false;
  response_ = {
      .failure = status >= 500 ? Response::Failure::kConnection : Response::Failure::kPermanent,
      .message =
          status == kProxyAuthenticationRequired
              ? "the proxy answered 407: it wants a user name and password, as in --proxy "
                "http://USER:PASSWORD@HOST:PORT"
              : fmt::format("the proxy answered {} when asked to connect to the site", status)};
  return true;
}

Response Transfer::finish(CURLcode code) {
  if (code != CURLE_OK && guard_.has_refused()) return refusal(request_.id);
  if (code == CURLE_OK && !decoder_) receive_header("");
  const bool has_all = code == CURLE_OK && decoder_ && decoder_->is_whole();
  if (has_all && state_ == Body::kUndecided) decide(true);
  // Whatever goes wrong with a body that nobody wants, such as that of a redirect, does no harm.
  const bool is_unwanted = state_ == Body::kDrained || state_ == Body::kBrokenOff;
  if (!is_refused_by_proxy() && (state_ == Body::kTooLarge || (!has_all && !is_unwanted)))
    describe_failure(code);
  if (state_ == Body::kTooLarge || (has_all && state_ == Body::kKept))
    response_.body = std::move(body_);

  response_.id = request_.id;
  response_.seconds =
      info<double>(CURLINFO_STARTTRANSFER_TIME) - info<double>(CURLINFO_PRETRANSFER_TIME);
  const char* address = info<char*>(CURLINFO_PRIMARY_IP);
  response_.from_private_address =
      is_private_host(via_proxy_ || address == nullptr ? host_of(request_.url) : address);
  if (const auto seconds = info<curl_off_t>(CURLINFO_RETRY_AFTER); seconds > 0)
    response_.retry_after = static_cast<double>(seconds);
  return std::move(response_);
}

}  // namespace sitepath
