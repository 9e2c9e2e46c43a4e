// A fetcher that makes no connection, and whose clock jumps to the next event.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "crawler/fetch/fetcher.h"

namespace sitepath {

class SimulatedWeb : public Fetcher {
 public:
  std::function<Response(const Request&)> answer = [](const Request&) {
    return Response{.status = 200, .seconds = 0.01};
  };
  std::map<std::string, std::vector<double>> starts;  // By host.
  std::vector<Request> requests;
  double haste = 1;  // How many times as long as asked each wait lasts, for tests of whole days.

  void start(Request request) override {
    starts[request.url.substr(7, request.url.find('/', 7) - 7)].push_back(now_);
    Response response = answer(requests.emplace_back(request));
    response.id = request.id;
    due_.emplace(now_ + response.seconds, response);
  }
  std::vector<Response> wait(double seconds) override {
    now_ = std::min(now_ + seconds * haste + 1e-9, due_.empty() ? 1e9 : due_.begin()->first);
    std::vector<Response> responses;
    while (!due_.empty() && due_.begin()->first <= now_)
      responses.push_back(due_.extract(due_.begin()).mapped());
    return responses;
  }
  void wake() override {}
  double now() const override { return now_; }
  bool is_live(std::string_view) const override { return true; }

 private:
  double now_ = 0;
  std::multimap<double, Response> due_;
};

}  // namespace sitepath
