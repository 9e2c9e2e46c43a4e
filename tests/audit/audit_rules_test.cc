// What each rule of the audit finds on a live site, and what it must leave alone.
#include <atomic>
#include <csignal>

#include "tests/support/audit_test.h"

namespace sitepath {
namespace {

class CrawlAudit : public AuditTest {
 protected:
  static Reply image() { return {"\x89PNG", 200, "image/png"}; }
  static Reply css(const std::string& text) { return {text, 200, "text/css"}; }
  Lines methods(const std::string& target) const {
    Lines all;
    for (const Asked& asked : server.requests_for(target)) all.push_back(asked.method);
    return all;
  }
};

TEST_F(CrawlAudit, ASoundSitePassesAndSaysWhatItCouldNotJudge) {
  serve("/", {"<a href=a#x>a</a><img src=i.png><a href=http://elsewhere.test/>out</a>"});
  serve("/a", {"<h2 id=x>x</h2>"});
  server.on("/i.png", image());
  EXPECT_THAT(audit_server(), IsEmpty());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(
      outcome.err,
      HasSubstr(
          "not judged: broken-link: 1 address outside the site, such as http://elsewhere.test/"));
  EXPECT_THAT(outcome.err, HasSubstr("not judged: orphan: no sitemap was read"));
}

TEST_F(CrawlAudit, FindsEveryWayForALinkToBeBroken) {
  serve("/",
        {"<a href=gone#part>1</a><a href=gone#part>again</a>", "<a href=failing>2</a>",
         "<a href=loop>3</a>", "<a href='http://[x'>4</a>", "<a href=moved>5</a>",
         "<iframe src=gone></iframe>", links_to({"a", "b", "c", "d", "watering", "wateirng"})});
  for (const char* path : {"/a", "/b", "/c", "/d", "/watering"}) serve(path);
  server.on("/failing", Reply{"", 500});
  server.on("/loop", Reply::redirect("/loop2"));
  server.on("/loop2", Reply::redirect("/loop"));
  server.on("/moved", Reply::redirect("/gone"));
  EXPECT_THAT(
      audit_server("--retries 0"),
      ElementsAre("broken-link /:2 /gone#part", "broken-link /:3 /failing", "broken-link /:4 /loop",
                  "broken-link /:5 http://[x", "broken-link /:6 /moved", "broken-link /:7 /gone",
                  "broken-link /:8 /wateirng"));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(details, Contains("it redirects to /gone, and there it answers 404"));
  EXPECT_THAT(details, Contains("it answers 404; did you mean /watering?"));
}

TEST_F(CrawlAudit, AsksOnceForEachAssetAndKeepsThemOutOfTheGraph) {
  for (const std::string path : {"/docs/", "/docs/a"})
    serve(path, {"<a href=a>a</a><link rel=stylesheet href=/s.css><img src=/i.png>",
                 "<a href=big.png><img src=big.png></a><img src=/old.png>"});
  server.on("/s.css", css("@import 'css/t.css';\na { b: url(i.png) }"));
  server.on("/css/t.css", css("@import '../s.css';\n\na { b: url(gone.png) }"));
  server.on("/old.png", Reply::redirect("/i.png"));
  for (const char* path : {"/i.png", "/docs/big.png"}) server.on(path, image());
  crawl("--max-pages 3", "/docs/");
  EXPECT_THAT(audit(), ElementsAre("broken-asset /css/t.css:3 /css/gone.png"));
  EXPECT_THAT(methods("/i.png"), ElementsAre("HEAD"));
  for (const char* path : {"/s.css", "/css/t.css", "/docs/big.png"})
    EXPECT_THAT(methods(path), ElementsAre("GET")) << path;
  EXPECT_THAT(pages(), ElementsAre("/docs/|200", "/docs/a|200", "/docs/big.png|200"));
  EXPECT_THAT(local(sql("select * from assets")),
              ElementsAre("/css/gone.png|404||", "/css/t.css|200|text/css|43",
                          "/docs/big.png|200|image/png|4", "/i.png|200|image/png|4",
                          "/old.png|200|image/png|4", "/s.css|200|text/css|40"));
}

TEST_F(CrawlAudit, AServerThatRefusesHeadHasNoBrokenAssets) {
  serve("/", {"<img src=403.png><img src=404.png><img src=405.png><img src=501.png><video "
              "src=endless.mp4></video>"});
  for (const int status : {403, 404, 405, 501})
    server.on("/" + std::to_string(status) + ".png", [=](const Asked& asked) {
      return asked.method == "HEAD" ? Reply{"", status} : image();
    });
  server.on("/endless.mp4", [](const Asked& asked) {
    return asked.method == "HEAD"
               ? Reply{"", 405}
               : Reply{.type = "video/mp4", .endless = std::string(1000, 'x'), .pause_ms = 1};
  });
  EXPECT_THAT(audit_server("--concurrency 1"), IsEmpty());
  EXPECT_THAT(methods("/403.png"), ElementsAre("HEAD", "GET"));
  EXPECT_THAT(methods("/501.png"), ElementsAre("GET"));
}

TEST_F(CrawlAudit, FailingAssetsDoNotStopTheCrawlAndUnaskedOnesAreNotPassed) {
  serve("/", {"<img src=1.png><img src=2.png><img src=3.png>",
              "<img src=private/a.png><img src=left/b.png>"});
  server.on("/robots.txt", Reply{"User-agent: *\nDisallow: /private/", 200, "text/plain"});
  for (const char* path : {"/1.png", "/2.png", "/3.png"}) server.on(path, Reply{"", 500});
  EXPECT_EQ(audit_server("--retries 0 --exclude '/left/**'").size(), 3);
  EXPECT_THAT(outcome.err, HasSubstr("not judged: broken-asset: 2 addresses without an answer"));
  EXPECT_EQ(server.count("/private/a.png") + server.count("/left/b.png"), 0);

  server.forget_requests();
  EXPECT_THAT(audit_server("--no-assets"), IsEmpty());
  EXPECT_THAT(outcome.err,
              HasSubstr("not judged: broken-asset: the crawl was made with --no-assets"));
  EXPECT_EQ(server.count("/1.png"), 0);
}

TEST_F(CrawlAudit, ImportsWithoutEndAreCutShort) {
  serve("/", {"<link rel=stylesheet href=s.css>"});
  server.otherwise([](const Asked& asked) {
    return asked.target.ends_with(".css")
               ? css("@import 'a/s.css'; @import 'b/s.css'; @import 'c/s.css';")
               : Reply{"", 404};
  });
  EXPECT_THAT(audit_server(), IsEmpty());
  EXPECT_LT(server.requests().size(), 1100);
  EXPECT_THAT(outcome.err, HasSubstr("not judged: broken-asset"));
}

TEST_F(CrawlAudit, AFragmentIsCarriedThroughRedirectsUnlessOneNamesItsOwn) {
  const std::string sound =
      "<a href=a#install>1</a><a href=old#install>2</a><a href=alias#install>3</a>"
      "<a href=pinned#none>4</a><a href=f.pdf#page=2>5</a>";
  serve("/", {sound, "<a href=a#instal>6</a>", "<a href=old#none>7</a>",
              "<a href=stale#install>8</a>", "<a href=#none>9</a>"});
  serve("/a", {"<h2 id=install>i</h2>"});
  server.on("/old", Reply::redirect("/a"));
  server.on("/pinned", Reply::redirect("/a#install"));
  server.on("/stale", Reply::redirect("/a#removed"));
  server.page("/alias", "<meta http-equiv=refresh content='0; url=/a'>");
  server.on("/f.pdf", Reply{"%PDF-", 200, "application/pdf"});
  EXPECT_THAT(audit_server(),
              ElementsAre("broken-fragment /:3 /a#instal", "broken-fragment /:4 /old#none",
                          "broken-fragment /:5 /stale#install", "broken-fragment /:6 /#none"));
  EXPECT_THAT(details, Contains("the page has no id 'instal'; did you mean #install?"));
  EXPECT_THAT(details, Contains("it leads to /a, which has no id 'removed'"));
}

TEST_F(CrawlAudit, ALaterCrawlJudgesUnchangedPagesByWhatHasChangedAroundThem) {
  server.on("/", [](const Asked& asked) {
    return asked.header("If-None-Match").empty()
               ? Reply{page_with("/", {"<a href=a#x>a</a>", "<img src=i.png>"}),
                       200,
                       "text/html",
                       {{"ETag", "1"}}}
               : Reply{"", 304};
  });
  serve("/a", {"<p id=x>"});
  server.on("/i.png", image());
  EXPECT_THAT(audit_server(), IsEmpty());
  serve("/a");
  server.on("/i.png", Reply{"", 410});
  EXPECT_THAT(audit_server(), ElementsAre("broken-asset /:3 /i.png", "broken-fragment /:2 /a#x"));
  EXPECT_THAT(outcome.err, HasSubstr("1 unchanged"));
  EXPECT_THAT(audit("--crawl 1"), IsEmpty());
}

TEST_F(CrawlAudit, AStoppedCrawlKeepsWhatItHasLearntOfAssets) {
  serve("/", {"<link rel=stylesheet href=s.css><img src=i.png>", "<a href=#none>x</a>"});
  server.on("/i.png", image());
  server.on("/s.css", css("a { b: url(slow.png) }"));
  std::atomic<bool> is_stopped = false;
  server.on("/slow.png", [&](const Asked&) {
    eventually([&] { return is_stopped.load(); });
    return Reply{"", 404};
  });
  Process first("exec sitepath " + crawl_arguments(), scratch.folder());
  ASSERT_TRUE(eventually([&] { return server.count("/slow.png") > 0; }));
  first.signal(SIGTERM);
  EXPECT_EQ(first.wait().status, 3);
  is_stopped = true;
  EXPECT_THAT(audit_server(),
              ElementsAre("broken-asset /s.css:1 /slow.png", "broken-fragment /:3 /#none"));
  for (const char* path : {"/", "/s.css", "/i.png"}) EXPECT_EQ(server.count(path), 1) << path;
}

TEST_F(CrawlAudit, FindsDeadLinksHoweverASiteHidesThem) {
  const Lines home{
      "<a href=a>1</a><a href=index.html>2</a><a href='/?from=menu'>3</a><object data=a></object>",
      "<a href=gone>4</a>", "<a href=old/gone.html>5</a>", "<img src=gone.png>"};
  for (const char* path : {"/", "/index.html", "/?from=menu"})
    server.page(path, page_with("/", home));
  serve("/a");
  server.page("/sorry", "<title>Sorry</title><meta name=robots content=noindex>No such page");
  std::atomic<int> visits = 0;
  const std::vector<TestServer::Handler> ways{
      [](const Asked&) { return Reply{"<title>Oops</title><p>Nothing is here."}; },
      [&](const Asked& asked) {
        return Reply{"<title>Oops</title><p>We lack " + asked.target + ". Request " +
                     std::to_string(++visits)};
      },
      [&](const Asked&) { return Reply{page_with("/", {"<base href=/>" + join(home, "\n")})}; },
      [](const Asked&) { return Reply::redirect("/", 302); },
      [](const Asked& asked) {
        return Reply::redirect("/sorry", asked.method == "GET" ? 302 : 307);
      }};
  for (size_t way = 0; way < ways.size(); ++way) {
    server.otherwise(ways[way]);
    EXPECT_THAT(audit_server(), ElementsAre("broken-asset /:5 /gone.png", "soft-404 /:3 /gone",
                                            "soft-404 /:4 /old/gone.html"))
        << way;
  }
}

TEST_F(CrawlAudit, AStartThatRedirectsAsUnknownAddressesDoIsSound) {
  serve("/en/", {"<a href=/>Home</a>", "<a href=gone>x</a>"});
  server.otherwise([](const Asked&) { return Reply::redirect("/en/", 302); });
  EXPECT_THAT(audit_server(), ElementsAre("soft-404 /en/:3 /en/gone"));
}

TEST_F(CrawlAudit, APageForUnknownAddressesThatVariesIsKnownByItsTitleOrDoubted) {
  serve("/", {"<a href=gone>x</a>"});
  const auto answer_with = [&](const std::string& title) {
    server.otherwise([=](const Asked& asked) {
      return Reply{"<title>" + title + "</title>Try " + prose(asked.target)};
    });
  };
  answer_with("Page not found");
  EXPECT_THAT(audit_server(), ElementsAre("soft-404 /:2 /gone"));
  answer_with("Oh dear");
  EXPECT_THAT(audit_server(), IsEmpty());
  EXPECT_THAT(outcome.err, HasSubstr("not judged: soft-404: 1 address"));
  server.otherwise([](const Asked&) { return Reply{"Not found", 200, "text/plain"}; });
  audit_server();
  EXPECT_THAT(outcome.err, HasSubstr("not judged: soft-404: an unknown address answers 200"));
}

TEST_F(CrawlAudit, AnAssetThatIsAPageIsBrokenWhereABrowserWouldFindItSo) {
  serve("/", {"<img src=script.php>", "<link rel=stylesheet href=s.css>", "<img src=moved.png>"});
  server.page("/script.php", "GIF89a");
  server.page("/s.css", "<p>No");
  server.on("/moved.png", Reply::redirect("/"));
  EXPECT_THAT(audit_server(),
              ElementsAre("broken-asset /:3 /s.css", "broken-asset /:4 /moved.png"));
  serve("/", {"<img src=gone.png>"});
  server.otherwise(
      [](const Asked&) { return Reply{"<!doctype html><div id=app></div><script>go()</script>"}; });
  EXPECT_THAT(audit_server(), ElementsAre("broken-asset /:2 /gone.png"));
}

TEST_F(CrawlAudit, ACopyIsJudgedOnlyForTheErrorsThatItsOriginalLacks) {
  serve("/", {links_to({"latest/", "v1/"})});
  for (const char* path : {"/latest/", "/v1/"})
    server.page(path, page_with("docs", {"<link rel=canonical href=/latest/><a href=guide>g</a>",
                                         "<a href=/gone>x</a><a href=#none>y</a>"}));
  serve("/latest/guide");
  EXPECT_THAT(audit_server(),
              ElementsAre("broken-fragment /latest/:3 /latest/#none",
                          "broken-link /latest/:3 /gone", "broken-link /v1/:2 /v1/guide"));
}

TEST_F(CrawlAudit, ANamedPageOrALocalFileCanBeBrokenToo) {
  serve("/", {"<link rel=alternate hreflang=de href=/de/><link rel=alternate hreflang=fr "
              "href=http://fr.test/>",
              "<img src='C:/a.png'>", "<a href=file:///a>a</a><a href=ftp://h/a>b</a>"});
  EXPECT_THAT(audit_server(), ElementsAre("broken-asset /:3 C:/a.png", "broken-link /:2 /de/",
                                          "broken-link /:4 file:///a"));
}

TEST_F(CrawlAudit, ASiteThatIsDownGivesNoVerdict) {
  server.on("/", Reply{"", 500});
  EXPECT_THAT(fails(3, "audit --retries 0 " + server.url() + (cluster ? cluster->flag() : "")),
              HasSubstr("Nothing was published"));
}

TEST_F(CrawlAudit, ASignInFormForUnknownAddressesProvesNothing) {
  serve("/", {"<a href=members>m</a>"});
  server.page("/login", "<title>Log in</title><input type=password>");
  server.otherwise([](const Asked&) { return Reply::redirect("/login", 302); });
  EXPECT_THAT(audit_server(), IsEmpty());
  EXPECT_THAT(outcome.err, HasSubstr("not judged: soft-404"));
}

TEST_F(CrawlAudit, AnotherHostsWallIsAWarningAndItsGoodAnswersAreKept) {
  TestServer other;
  other.page("/fine", "fine");
  other.page("/account/login", "who?");
  other.on("/members", Reply::redirect("/account/login", 302));
  other.on("/i.png", image());
  for (const int status : {401, 403, 429, 999})
    other.on("/" + std::to_string(status), Reply{"", status});
  Lines lines{"<img src=" + other.url("/i.png") + ">"};
  for (const char* path : {"/fine#unknown", "/401", "/403", "/429", "/999", "/members", "/gone"})
    lines.push_back(links_to({other.url(path)}));
  serve("/", lines);
  EXPECT_THAT(audit_server(), IsEmpty());
  EXPECT_THAT(other.requests(), IsEmpty());

  const std::string options = "--check-external --retries 0 ";
  const Lines found = audit_server(options);
  EXPECT_THAT(found, ElementsAre("broken-link /:9 " + other.url("/gone"),
                                 "unverified-link /:4 " + other.url("/401"),
                                 "unverified-link /:5 " + other.url("/403"),
                                 "unverified-link /:6 " + other.url("/429"),
                                 "unverified-link /:7 " + other.url("/999"),
                                 "unverified-link /:8 " + other.url("/members")));
  EXPECT_THAT(outcome.err, HasSubstr("not judged: broken-fragment: the fragments of 1 page"));
  for (int night = 0; night < 2; ++night) EXPECT_EQ(audit_server(options), found);
  for (const char* path : {"/fine", "/403", "/i.png"}) EXPECT_EQ(other.count(path), 1) << path;
  for (const char* path : {"/gone", "/429"}) EXPECT_EQ(other.count(path), 3) << path;
  audit_server(options + "--external-max-age 0h");
  audit_server(options + "--restart");
  EXPECT_EQ(other.count("/fine"), 3);
  EXPECT_THAT(fails(2, "audit . --external-max-age soon"), HasSubstr("such as 90s"));
}

TEST_F(CrawlAudit, WarnsOfWhatSearchEnginesWouldTripOver) {
  serve("/", {links_to({"a", "b", "c", "d", "twin1", "twin2", "bare", "hop2", "a?ref=x", "hidden"}),
              "<a href=hop1>chain</a>"});
  const std::string original = page_with("/a", {"<link rel=canonical href=/a>"});
  for (const char* path : {"/a", "/a?ref=x"}) server.page(path, original);
  serve("/b", {"<link rel=canonical href=/gone>"});
  serve("/c", {"<link rel=canonical href=/a>"});
  serve("/d", {"<link rel=canonical href=/hop2>"});
  serve("/hidden", {"<meta name=robots content=noindex>"});
  serve("/alone");
  server.page("/twin1", "<title>One</title>" + prose("twin"));
  server.page("/twin2", "<title>One</title><nav>Another menu</nav>" + prose("twin"));
  server.page("/bare", prose("bare"));
  server.on("/hop1", Reply::redirect("/hop2"));
  server.on("/hop2", Reply::redirect("/a"));
  Lines listed;
  for (const char* path : {"/", "/alone", "/lost", "/hop2", "/hidden", "/a?ref=x"})
    listed.push_back(server.url(path));
  server.on("/sitemap.xml", Reply{join(listed, "\n"), 200, "text/plain"});
  EXPECT_THAT(
      audit_server(),
      ElementsAre("bad-canonical /b:2 /gone", "bad-canonical /c:2 /a", "bad-canonical /d:2 /hop2",
                  "bad-sitemap-entry /sitemap.xml:3 /lost",
                  "bad-sitemap-entry /sitemap.xml:4 /hop2",
                  "bad-sitemap-entry /sitemap.xml:5 /hidden",
                  "bad-sitemap-entry /sitemap.xml:6 /a?ref=x", "duplicate-content /twin1",
                  "duplicate-content /twin2", "duplicate-title /twin1", "duplicate-title /twin2",
                  "missing-title /bare", "orphan /alone", "redirect-chain /:3 /hop1"));
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(run("audit --fail-on warning").status, 1);
}

TEST_F(CrawlAudit, ACrawlThatSawTooLittleFailsAndPassesNoRule) {
  server.page("/", "<title>App</title><div id=app></div><script>start()</script>");
  EXPECT_THAT(audit_server(), ElementsAre("incomplete /"));
  EXPECT_THAT(run("audit --format json").out, Not(HasSubstr(R"("result":"pass")")));
  EXPECT_THAT(fails(1, "audit --write-baseline known.tsv"), HasSubstr("no baseline was written"));

  serve("/", {"<meta name=robots content=nofollow><a href=gone>x</a>"});
  EXPECT_THAT(audit_server(), ElementsAre("incomplete /"));

  serve("/");
  server.on("/sitemap.xml", Reply{"", 503});
  EXPECT_THAT(audit_server("--retries 0"), ElementsAre("incomplete /"));
  EXPECT_EQ(outcome.status, 1);
}

TEST_F(CrawlAudit, OnePageWithAScriptOrASitemapForAnotherHostIsNoFailure) {
  serve("/", {"<script>count()</script>"});
  server.on("/robots.txt", Reply{"Sitemap: https://www.example.test/map.xml", 200, "text/plain"});
  server.on("/sitemap.xml", Reply{"https://www.example.test/", 200, "text/plain"});
  EXPECT_THAT(audit_server(), IsEmpty());
  EXPECT_THAT(outcome.err, HasSubstr("not judged: all rules: the start page runs JavaScript"));
  EXPECT_THAT(outcome.err, HasSubstr("not judged: orphan"));
}

TEST_F(CrawlAudit, SecretsThatStopWorkingMakeItIncomplete) {
  server.on("/", Reply::redirect("/login", 302));
  server.page("/login", "<title>Log in</title><input type=password>");
  EXPECT_THAT(audit_server("--cookies s=old"), ElementsAre("incomplete"));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(audit_server("--cookies s=old --max-error-share 1"),
              ElementsAre("incomplete /login"));
}

TEST_F(CrawlAudit, ASitemapThatRedirectsInALoopLeavesTheCrawlIncomplete) {
  serve("/");
  server.on("/robots.txt", Reply{.body = "Sitemap: /a.xml", .type = "text/plain"});
  server.on("/a.xml", Reply::redirect("/a.xml"));
  EXPECT_THAT(audit_server(), ElementsAre("incomplete /"));
  EXPECT_THAT(details, ElementsAre(HasSubstr("its redirects go round in a loop")));
}

TEST_F(CrawlAudit, AnotherYearsPageIsNoNearMatch) {
  serve("/", {links_to({"/2023/report", "/2024/report"})});
  serve("/2024/report");
  audit_server();
  EXPECT_THAT(details, ElementsAre("it answers 404"));
}

TEST_F(CrawlAudit, NoOrphanIsClaimedWhereScriptsMakeTheLinks) {
  put("index.html", {"<script src=menu.js></script>"});
  put("a.html");
  ok("crawl site");
  EXPECT_THAT(rows("check"), Contains(testing::AllOf(HasSubstr("no orphans"), HasSubstr("skip"))));
  put("index.html", {"<script type=text/template></script>"});
  ok("crawl site");
  EXPECT_THAT(run("check --format tsv").out,
              testing::ContainsRegex("no orphans\tfail|fail\tno orphans"));
}

}  // namespace
}  // namespace sitepath
