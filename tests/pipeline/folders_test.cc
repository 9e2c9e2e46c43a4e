// A folder of built pages, as static hosts would serve it.
#include <fmt/core.h>

#include "tests/support/program.h"
#include "tests/support/prose.h"
#include "tests/support/test_server.h"

namespace sitepath {
namespace {

class Folders : public ProgramTest {
 protected:
  // Three pages that link to each other through `prefix`, and name themselves under `canonical`.
  void build(const std::string& prefix, const std::string& canonical = "") {
    for (const std::string path : {"", "a/", "a/b/"}) {
      const std::string up = prefix.empty() ? repeated("../", path.size() / 2) + "./" : prefix;
      scratch.write(
          "www/" + path + "index.html",
          (canonical.empty() ? ""
                             : fmt::format("<link rel=canonical href={}{}>", canonical, path)) +
              article(path) + links_to({up, up + "a/", up + "a/b/"}));
    }
  }
  // Expects a sound site at this base, and returns standard error.
  std::string expect_base(const std::string& base) {
    std::string said = fails(0, "crawl www");
    EXPECT_THAT(sql("select url from pages where status = 200 and depth is not null"),
                ElementsAre(base, base + "a/", base + "a/b/"))
        << said;
    EXPECT_THAT(rows("report broken"), IsEmpty());
    return said;
  }
};

TEST_F(Folders, TheBaseIsWorkedOutAndPrintedWhereLocalhostWouldBreakLinks) {
  build("/project/");
  EXPECT_THAT(expect_base("http://localhost/project/"),
              HasSubstr("Reading the folder as http://localhost/project/, which its links show"));
  build("/project/", "https://me.example/project/");
  EXPECT_THAT(expect_base("https://me.example/project/"), HasSubstr("its canonical links"));
  build("https://www.example.org/docs/v2/");
  expect_base("https://www.example.org/docs/v2/");
  build("/project/");
  scratch.write("www/sitemap.xml",
                "<urlset><url><loc>https://me.example/project/a/</loc></url></urlset>");
  EXPECT_THAT(expect_base("https://me.example/project/"), HasSubstr("sitemap"));
}

TEST_F(Folders, OneThatWorksAtLocalhostStaysThere) {
  for (const char* prefix : {"", "/"}) {
    build(prefix, "https://www.example.org/");
    scratch.write("www/a/b/index.html",
                  links_to({"https://www.example.org/a/", "https://mirror.example/old/a/b/"}));
    EXPECT_THAT(expect_base("http://localhost/"), Not(HasSubstr("Reading the folder")));
  }
}

TEST_F(Folders, ACanonicalForTheDeployedSiteStillMarksACopy) {
  build("/", "https://www.example.org/");
  scratch.write("www/print.html", scratch.read("www/a/index.html"));
  ok("crawl www");
  EXPECT_THAT(rows("query 'select p, p.copy_of where p.copy_of != null'"),
              ElementsAre("http://localhost/print.html\thttp://localhost/a/"));
}

TEST_F(Folders, TheErrorPageIsNoOrphan) {
  build("/");
  for (const char* name : {"404.html", "fr/404.html", "404/index.html"})
    scratch.write(std::string("www/") + name, "<title>Not found</title>");
  ok("crawl www");
  EXPECT_THAT(ok("check"), HasSubstr("pass  no orphans"));
}

TEST_F(Folders, RedirectsMeanWhatStaticHostsTakeThemToMean) {
  build("/");
  scratch.write("www/index.html",
                links_to({"/old/", "/blog/b/", "/user/a", "/shop?id=a", "/app/any", "/gone", "/a/",
                          "/forced.html", "/abroad"}));
  scratch.write("www/forced.html", "<p>shadowed");
  scratch.write("www/_redirects",
                "# Moved.\r\n/old /a/\r\n/blog/* /a/:splat 302\n/user/:name /:name/ # By "
                "name.\n/shop id=:id /:id/ 301\n"
                "/app/* /a/b/index.html 200\n/gone /404.html 410\n/a/ /elsewhere\n/forced.html /a/ "
                "301!\n/abroad /a/ 302 Country=nz\n");
  ok("crawl www");
  EXPECT_THAT(sql("select substr(source, 17), substr(target, 17), status from redirects"),
              ElementsAre("/blog/b/|/a/b/|302", "/forced.html|/a/|301", "/old/|/a/|301",
                          "/shop?id=a|/a/|301", "/user/a|/a/|301"));
  EXPECT_THAT(
      sql("select substr(url, 17), status from pages"),
      ElementsAre("/|200", "/a/|200", "/a/b/|200", "/abroad|404", "/app/any|200", "/gone|410"));
}

TEST_F(Folders, ALinkWithoutItsLastSlashIsNoRedirectToReport) {
  build("/");
  scratch.write("www/index.html", links_to({"/a", "/about"}));
  scratch.write("www/about.html", "<p>about");
  ok("crawl www");
  EXPECT_THAT(rows("report redirects"), IsEmpty());
  EXPECT_THAT(rows("query 'select p where p in page(\"/a\")'"), ElementsAre("http://localhost/a/"));
}

TEST_F(Folders, OneStrayLinkSetsNoBase) {
  build("");
  scratch.write("www/license.html", "<p>Nothing links here");
  for (const std::string stray :
       {"/old/a/", "/blog/index.html", "https://other.example/3/license.html"}) {
    scratch.write("www/index.html", links_to({"a/", stray}));
    EXPECT_THAT(fails(0, "crawl www"), Not(HasSubstr("Reading the folder"))) << stray;
    EXPECT_EQ(rows("report broken").size(), stray.starts_with('/') ? 1 : 0) << stray;
    EXPECT_THAT(rows("report orphans"), ElementsAre(HasSubstr("license.html"))) << stray;
  }
}

TEST_F(Folders, LinksOfMixedFormsLeaveNoFalseOrphans) {
  const std::string site = "https://example.org";
  const auto expect_whole = [&](const std::string& home, const std::string& base) {
    scratch.write("www/index.html", home);
    EXPECT_THAT(fails(0, "crawl www"), HasSubstr("Reading the folder as " + base + ","));
    EXPECT_THAT(rows("report orphans"), IsEmpty()) << home;
  };
  for (const std::string name : {"a", "b", "c", "d", "e"})
    scratch.write("www/" + name + ".html", article(name));
  expect_whole(links_to({site + "/a.html", site + "/b.html", "c.html", "d.html", "e.html"}),
               site + "/");
  expect_whole(links_to({"/x/a.html", "/x/b.html", site + "/x/c.html", "d.html", "e.html"}),
               site + "/x/");
  expect_whole("<link rel=canonical href=" + site + "/>" +
                   links_to({"http://example.org/a.html", "https://www.example.org/b.html",
                             "c.html", "d.html", "e.html"}),
               site + "/");
  scratch.write("www/_redirects", "/old /b.html 301\n");
  expect_whole(links_to({"/x/a.html", "/x/old", "c.html", "d.html", "e.html"}),
               "http://localhost/x/");
}

TEST_F(Folders, AFileThatARewriteServesIsOnePageAndNoOrphan) {
  scratch.write("www/index.html", article("home") + links_to({"/pretty"}));
  scratch.write("www/real/page.html", article("page"));
  scratch.write("www/_redirects", "/pretty /real/page.html 200\n");
  EXPECT_THAT(fails(0, "crawl www"), HasSubstr("2 real pages"));
  EXPECT_THAT(ok("check"), HasSubstr("pass  no orphans"));
}

}  // namespace
}  // namespace sitepath
