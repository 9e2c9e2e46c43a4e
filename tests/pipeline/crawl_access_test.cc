#include <cstdlib>

#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

class CrawlAccess : public CrawlTest {
 protected:
  void robots(const std::string& text) { server.on("/robots.txt", Reply{text, 200, "text/plain"}); }
  std::string gzipped(const std::string& text) const {
    scratch.write("plain", text);
    return shell("gzip -c plain").out;
  }
};

TEST_F(CrawlAccess, ObeysRobotsTxtUnlessTheOwnerSaysNot) {
  server.on("/robots.txt", Reply::redirect("/rules"));
  server.on("/rules", Reply{"User-agent: *\nDisallow: /*?*", 200, "text/plain"});
  server.page("/", links_to({"a", "a?x=1", "hop"}));
  server.on("/hop", Reply::redirect("/b?y"));
  crawl();
  EXPECT_THAT(pages(), ElementsAre("/|200", "/a|404", "/a?x=1|", "/b?y|"));
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("robots|/a?x=1"), HasSubstr("robots|/b?y")));
  EXPECT_EQ(server.count("/a?x=1"), 0);
  crawl("--ignore-robots");
  EXPECT_EQ(server.count("/a?x=1"), 1);
}

TEST_F(CrawlAccess, AnUnavailableRobotsTxtForbidsEverything) {
  server.on("/robots.txt", Reply{.status = 503});
  server.page("/", "<p>x");
  EXPECT_THAT(fails(3, crawl_arguments("--retries 0")), HasSubstr("robots.txt answered 503"));
  EXPECT_EQ(server.count("/"), 0);
}

// How long the delay is kept is tested against a simulated clock, in crawl_loop_test.cc.
TEST_F(CrawlAccess, ACrawlDelayAllowsOneRequestAtATime) {
  robots("User-agent: sitepath\nCrawl-delay: 0.01");
  server.page("/", links_to({"a", "b", "c"}));
  crawl();
  EXPECT_EQ(server.most_at_once(), 1);
}

TEST_F(CrawlAccess, RobotsTxtHoldsUnderABrowsersNameAndMayNameItsSitemapByPath) {
  robots("User-agent: sitepath\nDisallow: /~joe/\nSitemap: /map.xml");
  server.page("/", links_to({"/%7Ejoe/x"}));
  server.on("/map.xml", Reply{server.url("/listed"), 200, "text/plain"});
  crawl("--user-agent 'Mozilla/5.0 (compatible; sitepath/1.0)'");
  EXPECT_THAT(pages(), ElementsAre("/|200", "/%7Ejoe/x|", "/listed|404"));
}

TEST_F(CrawlAccess, ObeysRobotsTagsAndHeaders) {
  server.page("/", links_to({"meta", "header", "other"}));
  server.page("/meta",
              "<meta name=ROBOTS content='NoIndex, nofollow'>secret <a href=behind-meta>x</a>");
  server.on("/header", Reply{.body = "secret <a href=behind-header>x</a>",
                             .headers = {{"X-Robots-Tag", "none"}}});
  server.on("/other", Reply{.body = "secret <a href=behind-other>x</a>",
                            .headers = {{"X-Robots-Tag", "otherbot: noindex, nofollow"}}});
  crawl();
  EXPECT_THAT(query("select p where p matches \"secret\""), ElementsAre("/other"));
  EXPECT_THAT(query("select p, p.status where _.nofollow.p in DB"),
              ElementsAre("/behind-header\t", "/behind-meta\t"));
  EXPECT_EQ(server.count("/behind-other"), 1);
  crawl("--ignore-robots");
  EXPECT_EQ(query("select p where p matches \"secret\"").size(), 3);
}

// How long the host is paused is tested against a simulated clock, in scheduler_test.cc.
TEST_F(CrawlAccess, RetryAfterIsWaitedForUnlessItIsTooLong) {
  server.page("/", links_to({"busy", "closed"}));
  server.on("/busy", [&](const Asked&) {
    return server.count("/busy") == 1 ? Reply{.status = 429, .headers = {{"Retry-After", "1"}}}
                                      : Reply{"<p>ok"};
  });
  server.on("/closed", Reply{.status = 503, .headers = {{"Retry-After", "86400"}}});
  crawl();
  EXPECT_THAT(pages(), ElementsAre("/|200", "/busy|200", "/closed|503"));
  EXPECT_EQ(server.count("/closed"), 1);
}

TEST_F(CrawlAccess, ASlowHostDoesNotHoldUpAnother) {
  TestServer slow;
  server.page("/", links_to({slow.url("/wait"), "1"}));
  server.page("/1", links_to({"2"}));
  slow.on("/wait", [&](const Asked&) {
    return Reply{"<p>x", eventually([&] { return server.count("/2") > 0; }) ? 200 : 404};
  });
  crawl("--host " + slow.url("").substr(7));
  EXPECT_THAT(pages(), Contains(slow.url("/wait") + "|200"));
}

TEST_F(CrawlAccess, SecretsGoOnlyToTheSiteAndAreNeverKept) {
  TestServer other;
  server.page("/", links_to({"away", other.url("/linked")}));
  server.on("/away", Reply::redirect(other.url("/redirected")));
  scratch.write("job.toml",
                "basic_auth = 'me:${PASSWORD}'\nheaders = ['X-Token: ${TOKEN}']\ncookies = "
                "'id=${TOKEN}'\ncheck_external = true");
  setenv("PASSWORD", "hunter2", 1);
  setenv("TOKEN", "t0ps3cret", 1);
  const std::string said = crawl("--config job.toml");
  const Asked home = server.requests_for("/").at(0);
  EXPECT_EQ(home.header("Authorization"), "Basic bWU6aHVudGVyMg==");
  EXPECT_EQ(home.header("X-Token"), "t0ps3cret");
  EXPECT_EQ(home.header("Cookie"), "id=t0ps3cret");
  EXPECT_EQ(other.requests().size(), 3);
  for (const Asked& asked : other.requests())
    EXPECT_EQ(asked.header("Authorization") + asked.header("X-Token") + asked.header("Cookie"), "");
  EXPECT_THAT(said + scratch.read("site.db"),
              Not(testing::AnyOf(HasSubstr("hunter2"), HasSubstr("t0ps3cret"),
                                 HasSubstr("bWU6aHVudGVyMg"))));
  unsetenv("TOKEN");
  EXPECT_THAT(fails(2, crawl_arguments("--config job.toml")),
              HasSubstr("job.toml:2: headers: the environment variable TOKEN is not set"));
}

TEST_F(CrawlAccess, APasswordInTheStartUrlIsUsedAndDropped) {
  server.page("/", "<p>x");
  const std::string said = fails(0, "crawl http://me:hunter2@" + server.url().substr(7));
  EXPECT_EQ(server.requests_for("/").at(0).header("Authorization"), "Basic bWU6aHVudGVyMg==");
  EXPECT_THAT(said + scratch.read("site.db"), Not(HasSubstr("hunter2")));
}

TEST_F(CrawlAccess, GoesThroughAProxy) {
  TestServer proxy;
  proxy.page(server.url(), "<title>Proxied</title>");
  crawl("--proxy " + proxy.url());
  EXPECT_EQ(shell("http_proxy=" + proxy.url() + " sitepath " + crawl_arguments()).status, 0);
  EXPECT_THAT(sql("select title from pages"), ElementsAre("Proxied"));
  EXPECT_THAT(server.requests(), IsEmpty());
}

TEST_F(CrawlAccess, VerifiesCertificates) {
  make_certificate();
  TestServer secure(scratch.path("cert.pem"), scratch.path("key.pem"));
  secure.page("/", "<p>x");
  EXPECT_THAT(fails(3, "crawl " + secure.url()), HasSubstr("certificate could not be verified"));
  ok("crawl " + secure.url() + " --ca-file cert.pem");
}

TEST_F(CrawlAccess, SpeaksHttp2) {
  make_certificate();
  scratch.write("www/index.html", links_to({"a.html"}));
  scratch.write("www/a.html", "<p>x");
  const std::string port = std::to_string(free_port());
  // nghttpd speaks nothing else.
  const Process only_http2(
      "exec /usr/sbin/nghttpd -a 127.0.0.1 -d www " + port + " key.pem cert.pem", scratch.folder());
  ASSERT_TRUE(eventually([&] { return shell(": </dev/tcp/127.0.0.1/" + port).status == 0; }));
  ok("crawl https://127.0.0.1:" + port + "/ --ca-file cert.pem");
  EXPECT_THAT(sql("select status from pages"), ElementsAre("200", "200"));
}

TEST_F(CrawlAccess, ReadsSitemapsHoweverTheyAreCompressed) {
  const auto set_of = [&](const std::string& path) {
    return "<urlset><url><loc>" + server.url(path) +
           "</loc></url><url><loc>http://example.invalid/</loc></url></urlset>";
  };
  const Headers encoded{{"Content-Encoding", "gzip"}};
  robots("Sitemap: " + server.url("/index.xml"));
  server.on("/", Reply{.body = gzipped("<title>Packed</title><link rel=canonical href=/home>"),
                       .headers = encoded});
  server.on("/sitemap.xml", Reply{set_of("/plain"), 200, "text/xml"});
  server.on("/index.xml", Reply{"<sitemapindex><sitemap><loc>/1.gz</loc></sitemap><sitemap><loc>/"
                                "2</loc></sitemap><sitemap><loc>/3.gz</loc></sitemap>"
                                "<sitemap><loc>/index.xml</loc></sitemap></sitemapindex>"});
  server.on("/1.gz", Reply{gzipped(set_of("/file")), 200, "application/gzip"});
  server.on("/2", Reply{gzipped(set_of("/encoded")), 200, "text/xml", encoded});
  server.on("/3.gz", Reply{gzipped(gzipped(set_of("/both"))), 200, "application/gzip", encoded});
  server.page("/plain", links_to({"/"}));
  crawl();
  EXPECT_THAT(local(sql("select url, depth, title from pages")),
              ElementsAre("/|0|Packed", "/both||", "/encoded||", "/file||", "/plain||"));
  EXPECT_THAT(sql("select direction from links"), ElementsAre("across"));
  EXPECT_THAT(local(sql("select canonical, length(hash) from contents")),
              ElementsAre("/home|16", "|16"));
}

TEST_F(CrawlAccess, SecretsOutlastAStartPageThatRefreshesItself) {
  server.page("/", "<meta http-equiv=refresh content='30; url=/?t=1'><p>Scores");
  crawl("--cookies a=b --drop-parameter t");
  EXPECT_THAT(pages(), ElementsAre("/|200"));
}

}  // namespace
}  // namespace sitepath
