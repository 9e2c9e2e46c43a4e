// What robots.txt does to a crawl over time, against a simulated clock.
#include "crawler/loop/crawl_loop.h"

#include <fmt/core.h>

#include <utility>

#include "tests/support/scratch.h"
#include "tests/support/simulated_web.h"

namespace sitepath {
namespace {

class CrawlLoopTest : public testing::Test, public Frontier {
 protected:
  // Visits /0, /1 and so on, none of which has a body. `robots` answers for robots.txt.
  void visit_pages(int count, const std::function<Response()>& robots,
                   const FetchOptions& options = {}) {
    web.answer = [&](const Request& request) {
      return request.url.ends_with("robots.txt") ? robots() : Response{.status = 204};
    };
    for (int page = 0; page < count; ++page)
      tasks_.push_back({.url = fmt::format("http://site.test/{}", page)});
    awaited_ = tasks_.size();
    run_crawl_loop(*this, web, options, {});
  }
  static Response file(const std::string& rules) {
    return {.status = 200, .body = "User-agent: *\n" + rules};
  }

  SimulatedWeb web;
  Lines barred;

 private:
  std::vector<Task> take() override { return std::exchange(tasks_, {}); }
  void complete(Visit visit) override {
    --awaited_;
    if (visit.problem.kind == FetchProblem::kRobots) barred.push_back(visit.task.url);
  }
  bool is_finished() const override { return awaited_ == 0; }

  std::vector<Task> tasks_;
  size_t awaited_ = 0;
};

TEST_F(CrawlLoopTest, KeepsTheCrawlDelay) {
  visit_pages(3, [] { return file("Crawl-delay: 7"); });
  EXPECT_THAT(web.starts["site.test"],
              testing::Pointwise(testing::DoubleNear(0.1), {0, 7, 14, 21}));
}

TEST_F(CrawlLoopTest, KeepsTheDelayThatWasAskedFor) {
  visit_pages(2, [] { return file(""); }, {.delay = 3});
  EXPECT_THAT(web.starts["site.test"], testing::Pointwise(testing::DoubleNear(0.1), {0, 3, 6}));
}

TEST_F(CrawlLoopTest, ReadsRobotsTxtAgainEachDayAndHoldsItsQueueToIt) {
  web.haste = 1000;
  int readings = 0;
  visit_pages(10, [&] { return file(++readings == 1 ? "" : "Disallow: /1\nDisallow: /9"); },
              {.delay = 4 * 3600});
  EXPECT_EQ(readings, 2);
  EXPECT_THAT(barred, ElementsAre("http://site.test/9"));
}

TEST_F(CrawlLoopTest, KeepsTheOldRulesWhileTheFileIsOutOfReach) {
  web.haste = 1000;
  int readings = 0;
  visit_pages(10, [&] { return ++readings == 1 ? file("Disallow: /9") : Response{.status = 500}; },
              {.delay = 4 * 3600, .retries = 0});
  EXPECT_EQ(readings, 2);
  EXPECT_THAT(barred, ElementsAre("http://site.test/9"));
}

}  // namespace
}  // namespace sitepath
