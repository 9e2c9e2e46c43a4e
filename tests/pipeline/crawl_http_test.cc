// The crawler as a client and a cache of HTTP: RFC 9110, RFC 9111 and the Fetch standard.
#include <atomic>
#include <csignal>

#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

class CrawlHttp : public CrawlTest {
 protected:
  Lines saying(const std::string& word) const {
    return query("select p where p matches \"" + word + "\"");
  }
  static std::string raw_page(const std::string& headers, const std::string& body) {
    return "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Type: text/html\r\n" + headers +
           "\r\n" + body;
  }
};

// These give the crawl command what in a cluster is the workers' to have.
class Secrets : public CrawlHttp {};
class Proxy : public CrawlHttp {};

TEST_F(CrawlHttp, A304BringsItsNewRobotsHeader) {
  std::atomic<bool> hides = false;
  server.on("/", [&](const Asked& asked) {
    Reply reply{.body = "<p>zebra", .headers = {{"ETag", "\"1\""}}};
    if (hides) reply.headers["X-Robots-Tag"] = "noindex";
    return asked.header("If-None-Match").empty() ? reply
                                                 : Reply{.status = 304, .headers = reply.headers};
  });
  for (const bool hidden : {false, true, false}) {
    hides = hidden;
    crawl();
    EXPECT_EQ(saying("zebra").empty(), hidden);
    server.forget_requests();
    EXPECT_THAT(crawl(), HasSubstr("1 unchanged"));
    EXPECT_EQ(server.count("/"), 1);
  }
  crawl("--restart");
  EXPECT_EQ(server.requests_for("/").back().header("If-None-Match"), "");
}

TEST_F(Secrets, APageThatVariesIsFetchedAnewForAnotherRequester) {
  server.on("/", [](const Asked& asked) {
    const Headers headers{{"Last-Modified", "Mon, 06 Mar 2017 04:02:06 GMT"},
                          {"Vary", "Accept-Encoding, Cookie"}};
    if (!asked.header("If-Modified-Since").empty()) return Reply{.status = 304};
    return Reply{.body = "<p>hello " +
                         (asked.header("Cookie").empty() ? "stranger" : asked.header("Cookie")),
                 .headers = headers};
  });
  for (const auto& [options, word] : {std::pair("", "stranger"),
                                      {"", "stranger"},
                                      {"--cookies u=ann", "ann"},
                                      {"--cookies u=bob", "bob"},
                                      {"", "stranger"}}) {
    crawl(options);
    EXPECT_THAT(saying(word), ElementsAre("/")) << options;
  }
  EXPECT_NE(server.requests_for("/").at(1).header("If-Modified-Since"), "");
}

TEST_F(Secrets, ResumingWithAMendedPasswordAsksAgainForWhatWasRefused) {
  std::atomic<bool> stalls = true;
  server.page("/", links_to({"private", "slow"}));
  server.on("/private", [](const Asked& asked) {
    return asked.header("X-Key") == "right" ? Reply{"<p>in"} : Reply{.status = 401};
  });
  server.on("/slow", [&](const Asked&) {
    return Reply{"<p>x", eventually([&] { return !stalls; }) ? 200 : 500};
  });
  Process first("exec sitepath " + crawl_arguments("--concurrency 1 --header 'X-Key: wrong'"),
                scratch.folder());
  ASSERT_TRUE(eventually([&] { return server.count("/slow") > 0; }));
  ASSERT_TRUE(eventually([&] { return sql("select count(*) from visits") == Lines{"2"}; }));
  first.signal(SIGTERM);
  first.wait();
  stalls = false;
  crawl("--header 'X-Key: right'");
  EXPECT_THAT(pages(), ElementsAre("/|200", "/private|200", "/slow|200"));
  // It is not fetched anew, but once more at the end to see that the crawl is still signed in.
  EXPECT_EQ(server.count("/"), 2);
}

TEST_F(Secrets, ACookieFromTheSiteReplacesTheGivenOne) {
  server.on("/", Reply{.body = links_to({"next"}), .headers = {{"Set-Cookie", "s=new"}}});
  for (const char* options : {"--cookies 's=old; t=1'", "--header 'Cookie: s=old; t=1'"}) {
    server.forget_requests();
    crawl(options);
    EXPECT_EQ(server.requests_for("/").front().header("Cookie"), "s=old; t=1");
    EXPECT_EQ(server.requests_for("/next").back().header("Cookie"), "s=new; t=1");
  }
}

TEST_F(CrawlHttp, ReadsSloppyBodiesAsBrowsersDoAndFailsOneThatIsCutShort) {
  const std::string gzip = shell("(echo '<p>zebra'; seq 2000) | gzip").out;
  const std::string encoded = "Content-Encoding: gzip\r\n";
  const RawServer site(
      {{"/",
        raw_page("", links_to({"charset", "newline", "short", "empty", "cut", "types", "hints"}))},
       {"/charset", raw_page("Content-Encoding: UTF-8\r\n", "<p>zebra")},
       {"/newline", raw_page(encoded, gzip + "\n")},
       {"/short", "HTTP/1.1 302 Found\r\nLocation: /charset\r\nContent-Length: 99\r\n\r\nMoved"},
       {"/empty", "HTTP/1.1 302 Found\r\nLocation: /charset\r\nContent-Length: 99\r\n\r\n"},
       {"/cut", raw_page(encoded, gzip.substr(0, gzip.size() / 2))},
       {"/types",
        "HTTP/1.1 200 OK\r\nContent-Type: image/png\r\nContent-Type: text/html\r\n\r\nzebra"},
       {"/hints",
        "HTTP/1.1 103 Early Hints\r\nX-Robots-Tag: none\r\n\r\n" + raw_page("", "<p>zebra")}});
  ok("crawl --retries 0 " + site.url() + (cluster ? cluster->flag() : ""));
  EXPECT_THAT(saying("zebra"), ElementsAre(site.url("/charset"), site.url("/hints"),
                                           site.url("/newline"), site.url("/types")));
  EXPECT_THAT(problems(),
              ElementsAre("error|" + site.url("/cut") + "|the compressed body is cut short"));
}

TEST_F(CrawlHttp, AsksForHtmlAsABrowserDoes) {
  server.on("/", [](const Asked& asked) {
    return asked.header("Accept").starts_with("text/html") ? Reply{"<p>x"} : Reply{.status = 404};
  });
  crawl();
  EXPECT_THAT(pages(), ElementsAre("/|200"));
}

TEST_F(CrawlHttp, UsesTheRefreshLinkAndRobotsHeaders) {
  server.on("/", Reply{.body = links_to({"old", "dated", "clock"}),
                       .headers = {{"Link", "</home>; rel=canonical"}}});
  server.on("/old", Reply{.headers = {{"Refresh", "0; url=new"}}});
  server.on("/clock", Reply{.body = "<p>x", .headers = {{"Refresh", "5"}}});
  server.on("/dated",
            Reply{.body = links_to({"behind"}),
                  .headers = {{"X-Robots-Tag",
                               "unavailable_after: Friday, 25-Jun-32 15:00:00 GMT, nofollow"}}});
  crawl();
  EXPECT_THAT(pages(), ElementsAre("/|200", "/behind|", "/clock|200", "/dated|200", "/new|404"));
  EXPECT_THAT(local(sql("select * from redirects")), ElementsAre("/old|/new|200"));
  EXPECT_THAT(local(sql("select canonical from contents")), ElementsAre("/home"));
}

TEST_F(Proxy, IsPassedByForARangeInNoProxy) {
  const TestServer proxy;
  server.page("/", "<p>x");
  EXPECT_EQ(
      shell("no_proxy=127.0.0.0/8 http_proxy=" + proxy.url() + " sitepath " + crawl_arguments())
          .status,
      0);
  EXPECT_THAT(proxy.requests(), IsEmpty());
}

TEST_F(Proxy, ThatWantsAPasswordIsNamed) {
  const std::string refusal = "HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n";
  const std::string host = server.url("").substr(7);
  const RawServer proxy({{host, refusal}, {server.url("/robots.txt"), refusal}});
  for (const char* scheme : {"https://", "http://"})
    EXPECT_THAT(fails(3, "crawl " + (scheme + host) + " --proxy " + proxy.url()),
                HasSubstr("the proxy answered 407"))
        << scheme;
}

TEST_F(Proxy, OverHttpsIsTrustedByTheCaFile) {
  make_certificate();
  TestServer proxy(scratch.path("cert.pem"), scratch.path("key.pem"));
  proxy.page(server.url(), "<p>x");
  EXPECT_THAT(fails(3, crawl_arguments("--proxy " + proxy.url())),
              HasSubstr("could not be verified"));
  crawl("--ca-file cert.pem --proxy " + proxy.url());
  EXPECT_THAT(server.requests(), IsEmpty());
}

}  // namespace
}  // namespace sitepath
