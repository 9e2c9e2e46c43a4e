#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

using CrawlGraph = CrawlTest;

TEST_F(CrawlGraph, FillsTheSqlViews) {
  server.page("/",
              "<title>Home</title><nav><a href=a/>A</a></nav><a href=a/#x>A</a><a href=a/>A</a><a "
              "href=#top>top</a>"
              "<a href=b.pdf>B</a><footer><a href=http://example.invalid/>out</a></footer>");
  server.page("/a/", "<a href=../>Home</a><a href=../b.pdf>B</a><a href=gone>Gone</a>");
  server.on("/b.pdf", Reply{"%PDF <a href=never>", 200, "application/pdf"});
  crawl();
  EXPECT_THAT(local(sql("select * from pages")),
              ElementsAre("/|200|Home|0|text/html|1", "/a/|200||1|text/html|1",
                          "/a/gone|404||2|text/html|1", "/b.pdf|200||1|application/pdf|1",
                          "http://example.invalid/|||1||0"));
  EXPECT_THAT(
      local(sql("select * from links")),
      UnorderedElementsAre("/|/a/|A|nav|down", "/|/a/|A|content|down", "/|/b.pdf|B|content|down",
                           "/|http://example.invalid/|out|footer|external", "/a/|/|Home|content|up",
                           "/a/|/b.pdf|B|content|across", "/a/|/a/gone|Gone|content|down"));
  EXPECT_THAT(sql("pragma user_version; pragma integrity_check"), ElementsAre("3", "ok"));
}

TEST_F(CrawlGraph, ScopeIsTheStartPagesDirectoryAfterItsRedirects) {
  server.on("/", Reply::redirect("/docs/start"));
  server.page("/docs/start", links_to({"next", "/blog/", "/docs-old/"}));
  server.page("/docs/next", "<p>next");
  crawl();
  EXPECT_THAT(local(sql("select url, depth, internal from pages")),
              ElementsAre("/blog/|1|0", "/docs-old/|1|0", "/docs/next|1|1", "/docs/start|0|1"));
  EXPECT_EQ(server.count("/blog/") + server.count("/docs-old/"), 0);
}

TEST_F(CrawlGraph, LinksLeadPastRedirects) {
  const TestServer other;
  server.page("/", links_to({"a", "b", "api", "away", "moved", "back"}));
  server.on("/a", Reply::redirect("b", 302));
  server.on("/b", Reply::redirect("/c"));
  server.page("/c", "<p>c");
  server.on("/api", Reply::redirect("/api/"));
  server.page("/api/", links_to({"x"}));
  server.on("/away", Reply::redirect(other.url()));
  server.page("/moved", "<meta http-equiv=refresh content='0;url=/c'>");
  server.on("/back", Reply::redirect("/"));
  crawl();
  EXPECT_THAT(pages(), UnorderedElementsAre("/|200", "/api/|200", "/api/x|404", "/c|200",
                                            other.url() + "|"));
  EXPECT_THAT(local(sql("select * from redirects")),
              ElementsAre("/a|/b|302", "/api|/api/|301", "/away|" + other.url() + "|301",
                          "/b|/c|301", "/back|/|301", "/moved|/c|200"));
  EXPECT_THAT(query("select $t where $t.p in DB via redirected, p in page(\"/a\")"),
              ElementsAre("a", "b", "moved"));
  EXPECT_EQ(server.count("/c"), 1);
  EXPECT_THAT(other.requests(), IsEmpty());
}

TEST_F(CrawlGraph, ARedirectToItselfMaySetACookieButALoopIsReported) {
  server.page("/", links_to({"a", "gate", "loop"}));
  server.on("/a", [](const Asked& asked) {
    return asked.header("Cookie").find("a=1") != std::string::npos
               ? Reply{"<p>in"}
               : Reply{.status = 302, .headers = {{"Location", "/a"}, {"Set-Cookie", "a=1"}}};
  });
  server.on("/gate", [](const Asked& asked) {
    return asked.header("Cookie").find("g=1") != std::string::npos ? Reply{"<p>in"}
                                                                   : Reply::redirect("/login");
  });
  server.on("/login",
            Reply{.status = 302, .headers = {{"Location", "/gate"}, {"Set-Cookie", "g=1"}}});
  server.on("/loop", Reply::redirect("/loop2"));
  server.on("/loop2", Reply::redirect("/loop"));
  EXPECT_THAT(crawl(), HasSubstr("1 URL redirected in a loop"));
  EXPECT_THAT(pages(), ElementsAre("/|200", "/a|200", "/gate|200", "/loop|301"));
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("redirect-loop|/loop|")));
}

TEST_F(CrawlGraph, KeepsConnectionsAlive) {
  server.page("/", links_to({"1", "2", "3", "4"}));
  crawl("--concurrency 1");
  const std::vector<Asked> asked = server.requests();
  ASSERT_GE(asked.size(), 6);
  EXPECT_EQ(asked.front().port, asked.back().port);

  EXPECT_THAT(asked.front().header("User-Agent"), testing::StartsWith("sitepath/"));
}

TEST_F(CrawlGraph, FindsWordsInAnyScript) {
  server.page("/", links_to({"zh", "ja", "fr"}));
  server.page("/zh", "<p>我们使用语音识别技术</p><p>东</p><p>京</p>");
  server.page("/ja", "<p>東京の<b>ガイド</b>ブックです");
  server.page("/fr", "<title>Café</title><p>Speech re<i>cog</i>nition NEAR dialogues");
  crawl();
  const auto matching = [&](const std::string& words) {
    return query("select p where p matches " + words);
  };
  EXPECT_THAT(matching("\"语音识别\""), ElementsAre("/zh"));
  EXPECT_THAT(matching("\"语识\""), IsEmpty());
  EXPECT_THAT(matching("\"东京\""), IsEmpty());
  EXPECT_THAT(matching("\"ガイドブック\""), ElementsAre("/ja"));
  EXPECT_THAT(matching("\"カイト\""), IsEmpty());
  EXPECT_THAT(matching("(\"CAFE\" and \"speech recognition\" and \"dialog*\")"),
              ElementsAre("/fr"));
  EXPECT_THAT(matching("\"recognition NEAR \\\" (dialogues\""), ElementsAre("/fr"));
  EXPECT_THAT(matching("\"speech OR nothing\""), IsEmpty());
  EXPECT_THAT(matching("\"*\""), IsEmpty());
}

TEST_F(CrawlGraph, SearchRanksTitlesFirstAndShowsSnippets) {
  server.page("/", links_to({"a", "b", "c", "d", "e"}));
  for (const char* other : {"/c", "/d", "/e"}) server.page(other, "<p>nothing");
  server.page("/a", "<title>Other</title><p>" + repeated("filler ", 100) +
                        "a socket timeout here " + repeated("filler ", 100));
  server.page("/b", "<title>Socket timeout</title><p>About it");
  crawl();
  const Lines found = local(rows("search timeout socket"));
  ASSERT_EQ(found.size(), 2);
  EXPECT_THAT(found[0], testing::StartsWith("/b\tSocket timeout\t"));
  EXPECT_THAT(found[1], testing::ContainsRegex("\t…filler.* a socket timeout here .*filler…$"));
}

TEST_F(CrawlGraph, LabelsChangeWithoutANewCrawlAndSurviveOne) {
  server.page("/", links_to({"guide/a", "guide/b", "c-api/x"}));
  server.otherwise([](const Asked&) { return Reply{"<p>x"}; });
  scratch.write("job.toml",
                "start = ['" + server.url() + "']\n[labels]\nGuide = 'url = \"/guide/a\"'");
  ok("crawl --config job.toml");
  EXPECT_THAT(query("Guide"), ElementsAre("/guide/a"));
  server.forget_requests();
  ok("labels set Both 'Guide | CApi'");
  EXPECT_THAT(query("Both"), ElementsAre("/c-api/x", "/guide/a"));
  EXPECT_THAT(fails(2, "labels remove CApi"), HasSubstr("'Both' uses 'CApi'"));
  ok("labels remove Guide");
  EXPECT_THAT(query("Guide"), ElementsAre("/guide/a", "/guide/b"));
  EXPECT_THAT(server.requests(), IsEmpty());
  crawl();
  EXPECT_EQ(query("Both").size(), 3);
}

TEST_F(CrawlGraph, ShowsProgressOnlyOnATerminal) {
  server.page("/", links_to({"guide/a"}));
  server.page("/guide/a", "<p>x");
  const std::string brief = crawl("--delay 0.1");
  EXPECT_THAT(brief, Not(HasSubstr("\r")));
  EXPECT_THAT(brief, HasSubstr("Try: sitepath query '*.Guide via tree'"));
  EXPECT_EQ(crawl("--quiet"), "");
  EXPECT_THAT(
      shell("script -qec \"sitepath " + crawl_arguments("--delay 0.1") + "\" /dev/null").out,
      testing::ContainsRegex("\r[0-9] fetched.*labels +Guide"));
  EXPECT_THAT(ok(crawl_arguments("--format json")),
              HasSubstr(R"("pages":2,"html_pages":2,"links":1,)"));
}

}  // namespace
}  // namespace sitepath
