#include "crawler/fetch/sitemap.h"

#include "tests/support/scratch.h"

namespace sitepath {
namespace {

using SitemapSamples = Conformance;

TEST_F(SitemapSamples, AreAllRead) {
  const auto parsed = [](const std::string& name) {
    return parse_sitemap(read("sitemaps/" + name), "http://example.com/sitemap");
  };
  for (const char* name : {"sitemap.txt", "sitemap-with-bom.txt"}) {
    EXPECT_THAT(parsed(name).pages, ElementsAre("http://www.domain.com/page1.html",
                                                "http://www.domain.com/page2.html"));
  }
  for (const char* name : {"sitemap.ns.xml", "sitemap.badns.xml"})
    EXPECT_THAT(parsed(name).pages,
                ElementsAre("http://www.example.com/1", "http://www.example.com/2"));
  EXPECT_EQ(parsed("sitemap.txt.gz").pages.size(), 5);
  EXPECT_EQ(parsed("xmlSitemap.gz").pages.size(), 5);
  EXPECT_EQ(parsed("atom.xml").pages.size(), 2);
  EXPECT_THAT(parsed("feed.rss").pages, Contains("https://www.example.com/foo?q=a&l=fr"));
  EXPECT_EQ(parsed("sitemap.index.xml").sitemaps.size(), 15);
}

TEST(Sitemap, KeepsWhatCameBeforeAFault) {
  const Sitemap sitemap = parse_sitemap(
      "\n<?xml "
      "version='1.0'?><urlset><url><loc>/a</loc><image:image><image:loc>/i.png</image:loc></"
      "image:image></url><url><loc>/b&c",
      "http://h/s");
  EXPECT_THAT(sitemap.pages, ElementsAre("http://h/a"));
  EXPECT_THAT(sitemap.fault, HasSubstr("line 2"));
}

TEST(Sitemap, ExpandsNoEntitiesAndIgnoresAPage) {
  EXPECT_THAT(
      parse_sitemap("<!DOCTYPE x [<!ENTITY a 'a'>]><urlset><url><loc>/&a;</loc></url></urlset>",
                    "http://h/s")
          .pages,
      IsEmpty());
  EXPECT_EQ(parse_sitemap("<!doctype html><p>Not found", "http://h/s").fault, "");
}

}  // namespace
}  // namespace sitepath
