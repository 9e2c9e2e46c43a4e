// One HTTP request in libcurl's hands. It counts the body as it is decompressed, which libcurl's
// own limit does not, and breaks off a body that is not wanted.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "crawler/fetch/content_coding.h"
#include "crawler/fetch/fetcher.h"
#include "crawler/fetch/libcurl.h"
#include "crawler/options.h"
#include "graph/ip_address.h"

namespace sitepath {

class Transfer {
 public:
  struct Route {
    std::string proxy;
    bool sends_credentials;
    std::string cookies;  // Beside those of the jar.
    CURLSH* share;        // It holds the jar, and may be null.
  };

  Transfer(Request request, const FetchOptions& options, const Credentials& credentials,
           const Route& route);
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;

  CURL* handle() const { return handle_.get(); }
  const std::string& url() const { return request_.url; }
  bool is_anonymous() const { return request_.is_anonymous(); }
  const HeaderFields& fields() const { return fields_; }
  Response finish(CURLcode code);

  // The response to a request for a private address.
  static Response refusal(uint64_t id);

 private:
  enum class Body { kUndecided, kKept, kDrained, kBrokenOff, kTooLarge };

  template <class T>
  void set(CURLoption option, T value) {
    libcurl().curl_easy_setopt(handle(), option, value);
  }
  template <class T>
  T info(CURLINFO what) const {
    T value{};
    libcurl().curl_easy_getinfo(handle(), what, &value);
    return value;
  }
  void set_method(const BrowserPart& part);
  void set_headers(const Credentials& credentials, bool sends_credentials);

  static size_t on_header(char* data, size_t, size_t size, void* transfer);
  static size_t on_data(char* data, size_t, size_t size, void* transfer);
  static curl_socket_t on_socket(void* transfer, curlsocktype, curl_sockaddr* address);
  void receive_header(std::string_view line);
  bool receive(std::string_view bytes);
  void decide(bool at_end);
  void leave_body();
  void describe_failure(CURLcode code);
  bool is_refused_by_proxy();

  Request request_;
  double timeout_;
  bool via_proxy_;
  AddressGuard guard_;
  std::unique_ptr<curl_slist, decltype(&::curl_slist_free_all)> headers_{
      nullptr, libcurl().curl_slist_free_all};
  std::unique_ptr<CURL, decltype(&::curl_easy_cleanup)> handle_{libcurl().curl_easy_init(),
                                                                libcurl().curl_easy_cleanup};
  HeaderFields fields_;
  size_t header_bytes_ = 0;
  Response response_;
  std::optional<ContentDecoder> decoder_;  // Is there once the whole header is.
  Body state_ = Body::kUndecided;
  std::string body_;
};

}  // namespace sitepath
