#include "crawler/fetch/mixed_fetcher.h"

#include "graph/ip_address.h"
#include "graph/url.h"

namespace sitepath {
namespace {

class MixedFetcher : public Fetcher {
 public:
  MixedFetcher(std::string origin, std::unique_ptr<Fetcher> folder, std::unique_ptr<Fetcher> web)
      : origin_(std::move(origin)), folder_(std::move(folder)), web_(std::move(web)) {}

  void start(Request request) override {
    Fetcher& fetcher = is_live(request.url) ? *web_ : *folder_;
    fetcher.start(std::move(request));
  }

  // The folder's responses are ready at once, so only the web is ever waited for.
  std::vector<Response> wait(double seconds) override {
    std::vector<Response> responses = folder_->wait(0);
    // A folder that stands for a public site is kept from private addresses as that site would be.
    for (Response& response : responses)
      response.from_private_address = is_private_host(host_of(origin_));
    for (Response& response : web_->wait(responses.empty() ? seconds : 0))
      responses.push_back(std::move(response));
    return responses;
  }

  void wake() override { web_->wake(); }
  double now() const override { return web_->now(); }
  bool is_live(std::string_view url) const override { return origin_of(url) != origin_; }

 private:
  std::string origin_;
  std::unique_ptr<Fetcher> folder_;
  std::unique_ptr<Fetcher> web_;
};

}  // namespace

std::unique_ptr<Fetcher> make_mixed_fetcher(std::string origin, std::unique_ptr<Fetcher> folder,
                                            std::unique_ptr<Fetcher> web) {
  return std::make_unique<MixedFetcher>(std::move(origin), std::move(folder), std::move(web));
}

}  // namespace sitepath
