// A site's real pages: its copies, its orphans, and what a crawl cannot see.
#include <fmt/core.h>

#include <atomic>

#include "tests/support/crawl_test.h"
#include "tests/support/prose.h"

namespace sitepath {
namespace {

class CrawlRealPages : public CrawlTest {
 protected:
  void sitemap(const std::string& at, const Lines& paths) {
    std::string xml = "<urlset>";
    for (const std::string& path : paths) xml += "<url><loc>" + server.url(path) + "</loc></url>";
    server.on(at, Reply{xml + "</urlset>", 200, "text/xml"});
  }
  Lines copies() const { return query("select p, p.copy_of where p.copy_of != null"); }
  Lines orphans() const { return query("select p where p.orphan = true"); }
  Lines gap_kinds() const {
    Lines kinds = rows("report gaps");
    for (std::string& row : kinds) row.resize(row.find('\t'));
    return kinds;
  }
};

TEST_F(CrawlRealPages, ACopyNeedsTheSameContentAndACanonicalOrATwinAddress) {
  const std::string zebra = article("zebra") + "<p>zebra";
  const std::string to_a = "<link rel=canonical href=/a>";
  server.page("/", links_to({"a?utm_source=x", "a?utm_source=y", "print", "wrong", "same", "b/",
                             "b/index.html", "c/", "c/index.html"}));
  for (const char* target : {"/a", "/a?utm_source=x"}) server.page(target, to_a + zebra);
  server.page("/a?utm_source=y", to_a + zebra + " Welcome, reader");
  server.page("/print", to_a + "<nav>Back</nav>" + zebra);
  server.page("/wrong", to_a + article("wrong"));
  server.page("/same", zebra);
  for (const char* target : {"/b/", "/b/index.html", "/c/"})
    server.page(target, article(std::string(target, 2)));
  server.page("/c/index.html", article("another"));
  EXPECT_THAT(crawl(), HasSubstr("7 real pages"));
  EXPECT_THAT(copies(), ElementsAre("/a?utm_source=x\t/a", "/a?utm_source=y\t/a",
                                    "/b/index.html\t/b/", "/print\t/a"));
  EXPECT_EQ(rows("search zebra").size(), 2);
  EXPECT_THAT(orphans(), IsEmpty());
  EXPECT_THAT(local(rows("report duplicates")),
              ElementsAre(HasSubstr("\t2\t/a\t"), HasSubstr("\t2\t/same\t")));
  // Only copies of /a are linked to, by three links.
  EXPECT_THAT(
      local(rows("report top --by inlinks")),
      testing::AllOf(testing::SizeIs(7), Contains(testing::ContainsRegex("^/a\t[a-z ]+\t3\t"))));
}

TEST_F(CrawlRealPages, ShortPagesInATemplateWithOneCanonicalAreAllReal) {
  struct Case {
    std::string prefix;
    std::string canonical;
    std::string tag;
  };
  for (const Case& each :
       {Case{"/?p=", "/", "p"}, Case{"/item/", "/item/0", "p"}, Case{"/shop?id=", "/shop", "h1"}}) {
    server.otherwise([each](const Asked& asked) {
      if (asked.target.find('.') != std::string::npos) return Reply{.status = 404};
      Lines links{each.canonical};
      for (int page = 1; page <= 5; ++page) links.push_back(each.prefix + std::to_string(page));
      return Reply{fmt::format("<link rel=canonical href={0}>{1}<nav>{2}</nav><{3}>{4}</{3}>",
                               each.canonical, article("template"), links_to(links), each.tag,
                               prose(asked.target).substr(0, 9))};
    });
    crawl();
    EXPECT_THAT(copies(), IsEmpty()) << each.prefix;
  }
}

TEST_F(CrawlRealPages, OneUnreadSitemapLeavesOrphansUnknown) {
  server.page("/", "<p>home");
  server.on("/robots.txt", Reply{"Sitemap: /busy.xml\nSitemap: /fine.xml", 200, "text/plain"});
  server.on("/busy.xml", Reply{.status = 503});
  sitemap("/fine.xml", {"/"});
  crawl("--retries 0");
  EXPECT_THAT(run("check").out, HasSubstr("skip  no orphans"));
}

TEST_F(CrawlRealPages, TheTwinThatASitemapNamesIsNoOrphan) {
  for (const char* target : {"/", "/index.html"}) server.page(target, "<p>zebra");
  server.page("/lost", "<p>lost");
  sitemap("/sitemap.xml", {"/index.html", "/lost"});
  crawl();
  EXPECT_THAT(copies(), ElementsAre("/index.html\t/"));
  EXPECT_THAT(orphans(), ElementsAre("/lost"));
  EXPECT_EQ(rows("search zebra").size(), 1);
  EXPECT_THAT(run("check").out, HasSubstr("fail  no orphans: 1 row"));
}

TEST_F(CrawlRealPages, PagesThatNameEachOtherHaveOneOriginal) {
  server.page("/", links_to({"a", "bb"}));
  server.page("/a", "<link rel=canonical href=bb>" + article(""));
  server.page("/bb", "<link rel=canonical href=a>" + article(""));
  crawl();
  EXPECT_THAT(copies(), ElementsAre("/bb\t/a"));
}

TEST_F(CrawlRealPages, ACanonicalThatIsNoOriginalLeavesNoTrace) {
  server.page("/", links_to({"a?x=1"}));
  server.page("/a?x=1", "<link rel=canonical href=/gone>" + article(""));
  crawl();
  EXPECT_THAT(pages(), ElementsAre("/|200", "/a?x=1|200"));
}

TEST_F(CrawlRealPages, TranslationsAndNextPagesAreFetchedAndNoOrphans) {
  server.page("/",
              "<link rel=alternate hreflang=fr href=/fr/><link rel=next href=/2><link "
              "rel=alternate href=/feed><p>home");
  server.page("/fr/", links_to({"page"}));
  for (const char* target : {"/2", "/fr/page"}) server.page(target, article(target));
  sitemap("/sitemap.xml", {"/", "/2"});
  crawl();
  EXPECT_THAT(pages(), ElementsAre("/|200", "/2|200", "/fr/|200", "/fr/page|200"));
  EXPECT_THAT(orphans(), IsEmpty());
  EXPECT_THAT(links(), ElementsAre("/fr/|/fr/page"));
}

TEST_F(CrawlRealPages, ASitemapIsFoundInTheStartsDirectoryOrNamed) {
  for (const char* target : {"/project/", "/project/lost"}) server.page(target, article(target));
  crawl("", "/project/");
  EXPECT_THAT(gap_kinds(), ElementsAre("no-sitemap"));
  EXPECT_THAT(ok("report"), HasSubstr("orphans     unknown"));
  EXPECT_THAT(ok("check --junit out.xml"),
              testing::AllOf(HasSubstr("skip  no orphans"), Not(HasSubstr("pass  no orphans"))));
  EXPECT_THAT(scratch.read("out.xml"), HasSubstr("<skipped message=\"no sitemap was read"));

  sitemap("/?sitemap=index", {"/project/lost"});
  crawl("--sitemap '/?sitemap=index'", "/project/");
  EXPECT_THAT(orphans(), ElementsAre("/project/lost"));
  sitemap("/project/sitemap.xml", {"/project/lost"});
  crawl("", "/project/");
  EXPECT_THAT(orphans(), ElementsAre("/project/lost"));
  EXPECT_THAT(gap_kinds(), IsEmpty());
}

TEST_F(CrawlRealPages, ASitemapThatFailsIsAWarningAndAProblem) {
  server.page("/", "<p>home");
  server.on("/robots.txt",
            Reply{"Sitemap: /busy.xml\nSitemap: /gone.xml\nSitemap: /page.xml", 200, "text/plain"});
  server.on("/busy.xml", Reply{.status = 503});
  server.page("/page.xml", "<!doctype html><p>Sorry");
  EXPECT_THAT(crawl("--retries 0 --quiet"), HasSubstr("busy.xml could not be read"));
  EXPECT_THAT(problems(), ElementsAre("sitemap|/busy.xml|it answered with status 503",
                                      HasSubstr("/gone.xml|it answered with status 404"),
                                      HasSubstr("/page.xml|it is an HTML page")));
  EXPECT_THAT(gap_kinds(), ElementsAre("sitemap", "sitemap", "sitemap", "no-sitemap"));
}

TEST_F(CrawlRealPages, AScopeThatARedirectNarrowedIsAWarningWithItsFlag) {
  server.on("/", Reply::redirect("/index.php/Main_Page"));
  server.page("/index.php/Main_Page", links_to({"/", "/index.php?title=Help", "/about"}));
  const std::string flag = "--host " + server.url("").substr(7);
  EXPECT_THAT(crawl("--quiet"),
              HasSubstr("Links lead to 2 addresses beside it, such as /about; " + flag));
  EXPECT_EQ(crawl("--quiet " + flag), "");
}

TEST_F(CrawlRealPages, EveryOtherBlindSpotIsStored) {
  server.on("/robots.txt", Reply{"User-agent: *\nDisallow: /private", 200, "text/plain"});
  server.page("/", links_to({"private", "down", "a", "b", "c"}));
  server.on("/down", Reply{.status = 500});
  server.page("/a", links_to({"deep"}));
  crawl("--max-depth 1 --retries 0");
  EXPECT_THAT(gap_kinds(), ElementsAre("limit", "robots", "unanswered", "no-sitemap"));
}

TEST_F(CrawlRealPages, NoSuggestionUsesAWordThatIsOnNearlyEveryPage) {
  server.page("/", links_to({"guide/a", "guide/b", "guide/c", "guide/d"}));
  for (const auto& [name, title] :
       {std::pair("a", "Garden beans"), {"b", "Garden leeks"}, {"c", "Roots"}, {"d", "Herbs"}})
    server.page(std::string("/guide/") + name,
                fmt::format("<title>{}</title><p>All for your garden", title));
  EXPECT_THAT(crawl(), HasSubstr("p matches \"beans\""));
}

// A proxy stands in for hosts that have names.

using TwinOriginsThroughProxy = CrawlTest;

TEST_F(TwinOriginsThroughProxy, AreAskedOnceAndFollowedIfTheyLeadBackIn) {
  const std::string command = "crawl http://www.site.test/ --delay 0 --proxy " + server.url();
  server.page("http://www.site.test/",
              links_to({"http://site.test/a", "http://site.test/b", "http://other.test/c"}));
  ok(command);
  EXPECT_EQ(server.count("http://site.test/a") + server.count("http://site.test/b"), 1);
  EXPECT_THAT(sql("select count(*) from pages where not internal and status is null"),
              ElementsAre("3"));

  for (const std::string path : {"/a", "/b"}) {
    server.on("http://site.test" + path, Reply::redirect("http://www.site.test" + path));
    server.page("http://www.site.test" + path, article(path));
  }
  ok(command);
  EXPECT_THAT(
      sql("select url from pages where internal"),
      ElementsAre("http://www.site.test/", "http://www.site.test/a", "http://www.site.test/b"));
  EXPECT_EQ(server.count("http://other.test/c") + server.count("http://other.test/robots.txt"), 0);
}

TEST_F(TwinOriginsThroughProxy, AreFollowedPastADeadLinkAndFromASitemap) {
  const std::string command = "crawl http://www.site.test/ --delay 0 --proxy " + server.url();
  server.page("http://www.site.test/", links_to({"http://site.test/a-gone", "http://site.test/b"}));
  EXPECT_THAT(fails(0, command), HasSubstr("left out 1 address there; --host site.test"));

  for (const std::string path : {"/", "/b", "/lost"})
    server.on("http://site.test" + path, Reply::redirect("http://www.site.test" + path));
  for (const std::string path : {"/b", "/lost"})
    server.page("http://www.site.test" + path, article(path));
  server.on("http://www.site.test/sitemap.xml",
            Reply{"<urlset><url><loc>http://site.test/lost</loc></url></urlset>", 200, "text/xml"});
  EXPECT_THAT(fails(0, command), HasSubstr("3 real pages"));
  EXPECT_THAT(rows("report orphans"), ElementsAre(HasSubstr("http://www.site.test/lost")));
  EXPECT_THAT(rows("report gaps"), IsEmpty());
}

using TwinSchemes = CrawlTest;

TEST_F(TwinSchemes, HttpLinksAreFollowedToHttps) {
  make_certificate();
  TestServer secure(scratch.path("cert.pem"), scratch.path("key.pem"));
  secure.page("/", links_to({server.url("/old")}));
  secure.page("/old", "<p>still here");
  server.otherwise([&](const Asked& asked) { return Reply::redirect(secure.url(asked.target)); });
  ok("crawl --ca-file cert.pem " + secure.url());
  EXPECT_THAT(sql("select url, status from pages"),
              ElementsAre(secure.url() + "|200", secure.url("/old|200")));
}

class SignedIn : public CrawlTest {
 protected:
  // Twenty pages for members. A request for `exit` ends the session, and then `refusal` is all
  // there is.
  void serve_members(const std::string& exit, const Reply& refusal) {
    is_signed_in = true;
    server.page("/login", "<form><input type=password></form>");
    server.otherwise([this, exit, refusal](const Asked& asked) {
      if (asked.target.find('.') != std::string::npos) return Reply{.status = 404};
      if (asked.target == exit) is_signed_in = false;
      if (!is_signed_in) return refusal;
      Lines links{exit, "/how-to-logout"};
      for (int page = 1; page < 20; ++page) links.push_back(fmt::format("/page-{}", page));
      return Reply{article(asked.target) + links_to(links)};
    });
  }

  std::atomic<bool> is_signed_in = true;
};

TEST_F(SignedIn, ASignOutLinkIsNotFollowed) {
  for (const char* exit : {"/logout", "/account/sign-out/", "/?action=logout&token=1"}) {
    serve_members(exit, Reply::redirect("/login"));
    EXPECT_THAT(crawl("--cookies s=1"), HasSubstr("21 real pages")) << exit;
    EXPECT_THAT(problems(), ElementsAre(HasSubstr("it would sign the crawl out")));
  }
}

TEST_F(SignedIn, ASignInThatIsLostAnywayPublishesNothing) {
  for (const Reply& refusal : {Reply::redirect("/login"), Reply{.status = 401},
                               Reply{"<input type=password>"}, Reply{"<p>Members only"}}) {
    serve_members("/bye", refusal);
    EXPECT_THAT(fails(3, crawl_arguments("--cookies s=1 --concurrency 1")),
                testing::AllOf(HasSubstr("not signed in"), HasSubstr("Nothing was published")));
  }
  is_signed_in = false;
  server.on("/", Reply::redirect("/login"));
  EXPECT_THAT(fails(3, crawl_arguments("--cookies s=expired")), HasSubstr("asks for a password"));
}

TEST_F(SignedIn, ALostSignInIsNoticedThoughEveryRefusalDiffers) {
  server.otherwise([this](const Asked& asked) {
    if (asked.target.find('.') != std::string::npos) return Reply{.status = 404};
    if (asked.target == "/exit") is_signed_in = false;
    if (!is_signed_in) return Reply{"<title>Members only</title>Sign in to see " + asked.target};
    return Reply{article(asked.target) + links_to({"/exit", "/page"})};
  });
  EXPECT_THAT(fails(3, crawl_arguments("--cookies s=1")),
              HasSubstr("another title and other links"));
}

TEST_F(SignedIn, PagesThatAreRefusedToAnyoneAreNoLostSignIn) {
  serve_members("/logout", {});
  for (int page = 1; page < 15; ++page)
    server.on(fmt::format("/page-{}", page), Reply{.status = 403});
  EXPECT_THAT(crawl("--cookies s=1"), HasSubstr("7 real pages"));
}

}  // namespace
}  // namespace sitepath
