
#include <thread>

#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

using CrawlLimits = CrawlTest;

TEST_F(CrawlLimits, PatternsAndParametersShapeTheScope) {
  server.page("/", links_to({"docs/a?utm_source=x&id=1", "docs/a?id=1", "docs/old/b", "docs/c.zip",
                             "blog/"}));
  crawl("--include '/docs/**' --exclude '/docs/old/**' --exclude '*.zip' --drop-parameter 'utm_*'");
  EXPECT_THAT(pages(),
              ElementsAre("/|200", "/blog/|", "/docs/a?id=1|404", "/docs/c.zip|", "/docs/old/b|"));
}

TEST_F(CrawlLimits, ExternalLinksAreCheckedOnlyOnRequestAndNeverFollowed) {
  TestServer other;
  other.page("/there", links_to({"beyond"}));
  server.page("/", links_to({other.url("/there"), other.url("/gone")}));
  crawl();
  EXPECT_THAT(other.requests(), IsEmpty());
  crawl("--check-external");
  EXPECT_THAT(sql("select status from pages where not internal"), ElementsAre("404", "200"));
}

TEST_F(CrawlLimits, MaxDepthDoesNotDependOnTiming) {
  server.page("/", links_to({"slow", "fast"}));
  server.on("/slow", [](const Asked&) {
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    return Reply{links_to({"meet"})};
  });
  server.page("/fast", links_to({"detour"}));
  server.page("/detour", links_to({"meet"}));
  server.page("/meet", links_to({"hop"}));
  server.on("/hop", Reply::redirect("/last"));
  server.page("/last", links_to({"beyond"}));
  crawl("--max-depth 3");
  EXPECT_THAT(pages(), ElementsAre("/|200", "/beyond|", "/detour|200", "/fast|200", "/last|200",
                                   "/meet|200", "/slow|200"));
  EXPECT_THAT(problems(), ElementsAre("not-followed|/beyond|it lies beyond --max-depth"));
}

TEST_F(CrawlLimits, MaxPagesTakesTheNearestInOrder) {
  server.page("/", links_to({"d", "c", "b", "a"}));
  server.on("/a", Reply::redirect("/b"));
  server.otherwise([](const Asked& asked) { return Reply{links_to({asked.target + "1"})}; });
  crawl("--max-pages 3");
  EXPECT_THAT(local(sql("select url from pages where status = 200")), ElementsAre("/", "/b", "/c"));
}

TEST_F(CrawlLimits, AnEndlessSiteStopsAsATrap) {
  server.otherwise([](const Asked&) { return Reply{links_to({"a/b/"})}; });
  EXPECT_THAT(crawl(), HasSubstr("looked like a trap"));
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("trap|/a/b/a/b/a/b/a/b/a/b/|")));
}

TEST_F(CrawlLimits, EndlessQueriesChainsAndRedirectsStop) {
  server.page("/", links_to({"calendar?0", "page/0", "hop/0", repeated("x", 200)}));
  server.otherwise([](const Asked& asked) {
    const size_t digits = asked.target.find_first_of("0123456789");
    if (digits == std::string::npos) return Reply{.status = 404};
    const std::string next =
        asked.target.substr(0, digits) + std::to_string(std::stoi(asked.target.substr(digits)) + 1);
    return next.starts_with("/hop") ? Reply::redirect(next) : Reply{links_to({next})};
  });
  crawl("--limit variants=5 --limit clicks=10 --limit url_length=100");
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("trap|/calendar?6|"), HasSubstr("limit|/hop/21|"),
                                      HasSubstr("trap|/page/10|"), HasSubstr("limits.url_length")));
}

TEST_F(CrawlLimits, APageOverALimitIsRecordedAndTheCrawlGoesOn) {
  scratch.write("zeros", "<p>" + std::string(5'000'000, ' '));
  server.page("/", links_to({"abort", "bomb", "deep", "endless", "links", "ok", "trickle"}));
  server.page("/abort", "<table><svg><desc><![CDATA[y]]>x");
  server.on("/bomb",
            Reply{.body = shell("gzip -c zeros").out, .headers = {{"Content-Encoding", "gzip"}}});
  server.page("/deep", repeated("<div>", 300));
  server.on("/endless", Reply{.endless = repeated("<p>more", 1000)});
  server.page("/links", repeated("<a href=x></a>", 51));
  server.page("/ok", "<p>fine");
  server.on("/trickle", Reply{.body = "<p>", .endless = "x", .pause_ms = 50});
  crawl("--timeout 2 --limit body_bytes=1MB --limit nesting=200 --limit links=50");
  EXPECT_THAT(
      problems(),
      ElementsAre(HasSubstr("/abort|the HTML parser crashed"),
                  HasSubstr("/bomb|the body is larger than 1.0 MB"),
                  HasSubstr("/deep|elements are nested"), HasSubstr("/endless|the body is larger"),
                  HasSubstr("/links|more than 50 links"), HasSubstr("/trickle|timed out")));
  EXPECT_THAT(query("select p where p matches \"fine\""), ElementsAre("/ok"));
}

TEST_F(CrawlLimits, ABodyThatIsNotHtmlIsBrokenOff) {
  server.page("/", links_to({"video"}));
  server.on("/video",
            Reply{.type = "video/mp4", .endless = std::string(10'000, 'v'), .pause_ms = 1});
  crawl();
  EXPECT_THAT(local(sql("select url, status, content_type from pages")),
              Contains("/video|200|video/mp4"));
  EXPECT_THAT(problems(), IsEmpty());
  EXPECT_LT(server.endless_bytes_sent(), 20'000'000);
}

TEST_F(CrawlLimits, WarnsOfASiteBuiltByScripts) {
  server.page(
      "/",
      "<div id=root></div><script src=app.js></script><a href=https://example.invalid/>Help</a>");
  EXPECT_THAT(crawl("--quiet"), HasSubstr("JavaScript"));
  server.page("/", "<script src=app.js></script><a href=a>A</a>");
  EXPECT_EQ(crawl("--quiet"), "");
}

TEST_F(CrawlLimits, ARoundOfMoreAddressesThanAreOutAtOnceIsFetchedWhole) {
  Lines addresses;
  for (int file = 0; file < 4300; ++file) addresses.push_back("/f" + std::to_string(file) + ".txt");
  server.page("/", links_to(addresses));
  crawl();
  EXPECT_THAT(sql("select count(*) from pages where status = 404"), ElementsAre("4300"));
}

}  // namespace
}  // namespace sitepath
