#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

using Sources = CrawlTest;

TEST_F(Sources, AFolderIsServedAsAStaticHostWould) {
  scratch.write("www/index.html", links_to({"guide", "guide/index.html", "about", "a b.html",
                                            "gone.html", "/index.html"}));
  scratch.write("www/guide/index.html", "<p>guide");
  scratch.write("www/about.html", "<p>about");
  scratch.write("www/a b.html", "<p>spaced");
  scratch.write("www/orphan.html", "<p>alone");
  ok("crawl www");
  EXPECT_THAT(sql("select substr(url, 17), status, depth from pages"),
              ElementsAre("/|200|0", "/a%20b.html|200|1", "/about.html|200|1", "/gone.html|404|1",
                          "/guide/|200|1", "/orphan.html|200|"));
  ok("crawl www --base-url https://example.org/docs");
  EXPECT_THAT(sql("select url from pages where not internal"),
              ElementsAre("https://example.org/index.html"));
}

TEST_F(Sources, NothingOutsideTheFolderIsRead) {
  scratch.write("outside/secret.html", "<p>classified");
  scratch.write("www/index.html",
                links_to({"../outside/secret.html", "..%2Foutside%2Fsecret.html", "link.html",
                          "linked/secret.html", "pipe.html", "x%00.html"}));
  shell(
      "ln -s ../outside/secret.html www/link.html; ln -s ../outside www/linked; ln -s . www/loop; "
      "ln -s self.html www/self.html; "
      "mkfifo www/pipe.html");
  ok("crawl www");
  EXPECT_THAT(sql("select distinct status from pages where depth > 0"), ElementsAre("404"));
  EXPECT_THAT(rows("search classified"), IsEmpty());
}

TEST_F(Sources, OneFileIsOnePageHoweverItIsLinked) {
  scratch.write("www/index.htm",
                links_to({"/caf%c3%a9/", "café/index.html", "c%2B%2B.html", "%63++.html?x=1",
                          "old/index.htm", "old//", "index.htm", "a%7cb.html", "old/index.html"}));
  for (const char* name : {"café/index.html", "c++.html", "old/index.htm", "a|b.html"})
    scratch.write(std::string("www/") + name, "<p>x");
  EXPECT_THAT(fails(0, "crawl www"), Not(HasSubstr("warning")));
  EXPECT_THAT(sql("select substr(url, 17), status, depth from pages"),
              ElementsAre("/|200|0", "/a|b.html|200|1", "/c++.html|200|1", "/caf%C3%A9/|200|1",
                          "/old/|200|1", "/old/index.html|404|1"));
}

}  // namespace
}  // namespace sitepath
