// Pacing, against a fetcher whose clock jumps to the next event.
#include "crawler/fetch/scheduler.h"

#include <fmt/core.h>

#include <algorithm>

#include "tests/support/scratch.h"
#include "tests/support/simulated_web.h"

namespace sitepath {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

class Pacing : public testing::Test {
 protected:
  std::vector<Response> run(const Lines& hosts, size_t each, const FetchOptions& options = {},
                            double crawl_delay = 0) {
    Scheduler scheduler(web, options);
    uint64_t id = 0;
    for (const std::string& host : hosts) {
      scheduler.require_delay("http://" + host + "/", crawl_delay);
      for (size_t i = 0; i < each; ++i)
        scheduler.add(
            {.id = ++id, .url = fmt::format("http://{}/{}", host, i), .allow_private = true});
    }
    std::vector<Response> all;
    while (all.size() < id) std::ranges::move(scheduler.poll(1, false), std::back_inserter(all));
    return all;
  }
  void expect_starts(const std::string& host, const std::vector<double>& times) {
    EXPECT_THAT(web.starts[host], Pointwise(DoubleNear(0.05), times));
  }

  SimulatedWeb web;
};

TEST_F(Pacing, IsGentleWithRemoteHostsAndEagerOnLoopback) {
  run({"remote.test", "127.0.0.1"}, 4);
  expect_starts("remote.test", {0, 0.5, 1, 1.5});
  expect_starts("127.0.0.1", {0, 0, 0, 0});
}

TEST_F(Pacing, SlowsWithTheServerAndDoesNotHoldUpOtherHosts) {
  web.answer = [](const Request& request) {
    return Response{.status = 200, .seconds = request.url.starts_with("http://slow") ? 4 : 0.01};
  };
  run({"slow.test", "fast.test"}, 12);
  EXPECT_GT(web.starts["slow.test"][11] - web.starts["slow.test"][10], 7);
  EXPECT_NEAR(web.starts["fast.test"][11], 5.5, 0.05);
}

TEST_F(Pacing, CrawlDelayOverridesAShorterDelay) {
  run({"127.0.0.1"}, 3, {.delay = 0}, 7);
  expect_starts("127.0.0.1", {0, 7, 14});
}

TEST_F(Pacing, RetriesWithBackoffAndThenGivesUp) {
  web.answer = [](const Request&) { return Response{.status = 502}; };
  EXPECT_EQ(run({"localhost"}, 1, {.retries = 3}).at(0).status, 502);
  expect_starts("localhost", {0, 0.5, 1.5, 3.5});
}

TEST_F(Pacing, RetryAfterPausesTheWholeHost) {
  web.answer = [&](const Request&) {
    return web.requests.size() == 1 ? Response{.status = 503, .retry_after = 20}
                                    : Response{.status = 200};
  };
  for (const Response& response : run({"localhost"}, 3, {.concurrency = 1}))
    EXPECT_EQ(response.status, 200);
  expect_starts("localhost", {0, 20, 20, 20});
}

TEST_F(Pacing, LeavesAloneAHostThatAsksForAnEndlessPause) {
  web.answer = [](const Request&) { return Response{.status = 429, .retry_after = 1e9}; };
  EXPECT_THAT(run({"localhost"}, 100, {.concurrency = 1}).back().message,
              HasSubstr("kept failing"));
  EXPECT_EQ(web.requests.size(), 3);
}

TEST_F(Pacing, ANameThatWasPublicMayNotBecomePrivate) {
  run({"remote.test"}, 2);
  EXPECT_TRUE(web.requests[0].allow_private);
  EXPECT_FALSE(web.requests[1].allow_private);
}

}  // namespace
}  // namespace sitepath
