#include "crawler/fetch/http_fetcher.h"

#include <cmath>
#include <map>
#include <utility>

#include "base/error.h"
#include "base/sorted.h"
#include "base/stopwatch.h"
#include "crawler/fetch/given_cookies.h"
#include "crawler/fetch/libcurl.h"
#include "crawler/fetch/proxy.h"
#include "crawler/fetch/transfer.h"
#include "graph/url.h"

namespace sitepath {
namespace {

class HttpFetcher : public Fetcher {
 public:
  HttpFetcher(const FetchOptions& options, const Credentials& credentials)
      : options_(options),
        credentials_(credentials),
        cookies_(credentials_),
        proxies_(Proxies::from_environment(credentials.proxy)) {
    static const CURLcode ready = libcurl().curl_global_init(CURL_GLOBAL_DEFAULT);
    share_.reset(libcurl().curl_share_init());
    multi_.reset(libcurl().curl_multi_init());
    if (ready != CURLE_OK || !share_ || !multi_) throw Unfinished("cannot start libcurl");
    libcurl().curl_share_setopt(share_.get(), CURLSHOPT_SHARE, CURL_LOCK_DATA_COOKIE);
    libcurl().curl_share_setopt(share_.get(), CURLSHOPT_SHARE, CURL_LOCK_DATA_SSL_SESSION);
    libcurl().curl_multi_setopt(multi_.get(), CURLMOPT_MAXCONNECTS,
                                static_cast<long>(4 * options.connections));
  }
  ~HttpFetcher() override {
    for (const auto& [handle, transfer] : transfers_)
      libcurl().curl_multi_remove_handle(multi_.get(), handle);
  }
  HttpFetcher(const HttpFetcher&) = delete;
  HttpFetcher& operator=(const HttpFetcher&) = delete;

  void start(Request request) override {
    const std::string proxy = proxies_.for_url(request.url);
    // Behind a proxy we connect only to the proxy, so the URL's own host is all there is to judge.
    if (!request.allow_private && is_private_host(host_of(request.url))) {
      refused_.push_back(Transfer::refusal(request.id));
      return;
    }
    const bool is_anonymous = request.is_anonymous();
    const bool is_own = !is_anonymous && is_own_origin(request.url, options_.own_origins);
    std::string cookies = is_own ? cookies_.for_url(request.url) : "";
    if (request.browser && !request.browser->cookies.empty())
      cookies.append(cookies.empty() ? "" : "; ").append(request.browser->cookies);
    const Transfer::Route route{proxy, is_own, std::move(cookies),
                                is_anonymous ? nullptr : share_.get()};
    auto transfer = std::make_unique<Transfer>(std::move(request), options_, credentials_, route);
    CURL* handle = transfer->handle();
    transfers_[handle] = std::move(transfer);
    libcurl().curl_multi_add_handle(multi_.get(), handle);
  }

  std::vector<Response> wait(double seconds) override {
    std::vector<Response> responses = std::exchange(refused_, {});
    if (responses.empty())
      libcurl().curl_multi_poll(multi_.get(), nullptr, 0,
                                static_cast<int>(std::ceil(1000 * seconds)), nullptr);
    int count = 0;
    libcurl().curl_multi_perform(multi_.get(), &count);
    while (const CURLMsg* message = libcurl().curl_multi_info_read(multi_.get(), &count)) {
      CURL* handle = message->easy_handle;
      Transfer& transfer = *transfers_.at(handle);
      for (const std::string& cookie : transfer.fields().all("set-cookie")) {
        if (!transfer.is_anonymous()) cookies_.note(transfer.url(), cookie);
      }
      responses.push_back(transfer.finish(message->data.result));
      libcurl().curl_multi_remove_handle(multi_.get(), handle);
      transfers_.erase(handle);
    }
    return responses;
  }

  void wake() override { libcurl().curl_multi_wakeup(multi_.get()); }
  double now() const override { return clock_.seconds(); }
  bool is_live(std::string_view) const override { return true; }

 private:
  FetchOptions options_;
  Credentials credentials_;
  GivenCookies cookies_;
  Proxies proxies_;
  Stopwatch clock_;
  std::unique_ptr<CURLSH, decltype(&::curl_share_cleanup)> share_{nullptr,
                                                                  libcurl().curl_share_cleanup};
  std::unique_ptr<CURLM, decltype(&::curl_multi_cleanup)> multi_{nullptr,
                                                                 libcurl().curl_multi_cleanup};
  std::map<CURL*, std::unique_ptr<Transfer>> transfers_;
  std::vector<Response> refused_;
};

}  // namespace

std::unique_ptr<Fetcher> make_http_fetcher(const FetchOptions& options,
                                           const Credentials& credentials) {
  return std::make_unique<HttpFetcher>(options, credentials);
}

bool is_own_origin(std::string_view url, const std::vector<std::string>& own_origins) {
  return contains(own_origins, origin_of(url)) ||
         (url.starts_with("https:") &&
          contains(own_origins, "http://" + std::string(authority_of(url))));
}

}  // namespace sitepath
