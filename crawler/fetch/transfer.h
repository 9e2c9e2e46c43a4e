// One HTTP request in libcurl's hands. It counts the body as it is decompressed, which libcurl's
// own limit does not, and breaks off a body that is not wanted.
#pragma once

#include <curl/curl.h>

#include <memory>
#include <string>

#include "crawler/fetch/address.h"
#include "crawler/fetch/fetcher.h"
#include "crawler/options.h"

namespace sitepath {

class Transfer {
 public:
  struct Route {
    std::string proxy;
    bool sends_credentials;
    CURLSH* share;
  };

  Transfer(Request request, const FetchOptions& options, const Credentials& credentials,
           const Route& route);
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;

  CURL* handle() const { return handle_.get(); }
  Response finish(CURLcode code);

  // The response to a request for a private address.
  static Response refusal(uint64_t id);

 private:
  enum class Body { kUndecided, kKept, kDrained, kBrokenOff, kTooLarge };

  template <class T>
  void set(CURLoption option, T value) {
    curl_easy_setopt(handle(), option, value);
  }
  template <class T>
  T info(CURLINFO what) const {
    T value{};
    curl_easy_getinfo(handle(), what, &value);
    return value;
  }
  std::string header(const char* name, const char* separator = nullptr) const;
  void add_header(const std::string& line);

  static size_t on_data(char* data, size_t, size_t size, void* transfer);
  static curl_socket_t on_socket(void* transfer, curlsocktype, curl_sockaddr* address);
  bool receive(std::string_view bytes);
  void decide(bool at_end);
  void describe_failure(CURLcode code, Response& response) const;

  Request request_;
  double timeout_;
  bool via_proxy_;
  AddressGuard guard_;
  std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers_{nullptr,
                                                                       curl_slist_free_all};
  std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle_{curl_easy_init(), curl_easy_cleanup};
  Body state_ = Body::kUndecided;
  std::string body_;
};

}  // namespace sitepath
