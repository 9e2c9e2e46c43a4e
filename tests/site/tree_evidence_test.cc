// Each kind of evidence for a page's parent, and what must not be taken for it.
#include <fmt/core.h>

#include "tests/support/tree_test.h"

namespace sitepath {
namespace {

class TreeEvidence : public TreeTest {
 protected:
  // The home page mentions every page, so clicks alone would put them all under it.
  void flat_home(const Lines& files) const {
    std::string text;
    for (const std::string& file : files) text += "<p>See " + link(file, "this") + ".";
    page("index.html", "Home", text);
  }
};

TEST_F(TreeEvidence, APageDeclaresItsParentInManyWays) {
  const std::map<std::string, std::pair<std::string, std::string>> ways{
      {"link", {"<link rel=up href=s.html>", "up-link"}},
      {"rel", {"<a rel='nofollow UP' href=s.html>x</a>", "up-link"}},
      {"text", {"<a href=s.html>↑ Up</a>", "up-link"}},
      {"key", {"<a accesskey=U href=s.html>x</a>", "up-link"}},
      {"class",
       {"<ol class=breadcrumb><li><a href=/>Home</a><li><a href=s.html>S</a><li>Me<li><a "
        "href=link.html rel=next>Next</a></ol>",
        "breadcrumb"}},
      {"aria",
       {"<nav aria-label=Breadcrumbs><a href=/>Home</a> / <a href=s.html>S</a> / <a href=''>Me</a> "
        "<a href=rel.html>Edit</a></nav>",
        "breadcrumb"}},
      {"microdata",
       {"<ol itemscope itemtype='https://schema.org/BreadcrumbList'><li><a itemprop=item "
        "href=/>Home</a><li><a itemprop=item href=s.html>S</a></ol>",
        "breadcrumb"}},
      {"json",
       {R"(<script type="application/ld+json">{"@graph": [{"@type": ["BreadcrumbList"], "itemListElement": [
           {"position": "3", "name": "Me"}, {"position": 2, "item": {"@id": "/s.html"}}, {"position": 1, "item": "/"}]}]}</script>)",
        "breadcrumb"}},
      {"arrows",
       {"<div><a href=/>Home</a> &raquo; <a href=s.html>S</a> &raquo; Me</div>", "breadcrumb"}}};
  Lines files{"s.html"};
  for (const auto& [name, way] : ways)
    page(files.emplace_back(name + ".html"), name, "", way.first);
  page("s.html", "Section",
       "<p>As in " + link("key.html", "one") + " and " + link("above.html", "another"));
  scratch.write("site/above.html", "<main><div><a href=s.html>S</a></div><h1>Above</h1></main>");
  flat_home(files);
  crawl();
  for (const auto& [name, way] : ways)
    EXPECT_EQ(place_of("/" + name + ".html"), "/s.html " + way.second) << name;
  EXPECT_EQ(place_of("/above.html"), "/s.html breadcrumb");
}

TEST_F(TreeEvidence, SignsThatMeanSomethingElseAreNotBelieved) {
  page("upload.html", "Upload");
  page("wiki.html", "Wiki", "", "<nav><a accesskey=u href=upload.html>Upload file</a></nav>");
  page("steps.html", "Steps", "",
       "<p><a href=upload.html>Upload</a> → <a href=wiki.html>Edit</a> → done");
  page("json.html", "Json", "",
       "<script type=application/ld+json>{\"BreadcrumbList\": [[[</script>");
  page("topic.html", "Topic",
       "<section id=breadcrumbs><h2>Breadcrumbs</h2><p>Dry some " + link("wiki.html", "bread") +
           "</section>");
  page("relations.html", "Relations", "",
       "<nav><ul><li><a href=json.html>Json</a><ul><li>Next: <a "
       "href=wiki.html>Wiki</a></ul></ul></nav>");
  flat_home(
      {"relations.html", "upload.html", "wiki.html", "steps.html", "json.html", "topic.html"});
  crawl();
  for (const char* path : {"/wiki.html", "/steps.html", "/json.html", "/topic.html"})
    EXPECT_EQ(place_of(path), "/ clicks") << path;
}

TEST_F(TreeEvidence, TrailsThatNameOnlyTheHomePageYieldToFolders) {
  const std::string trail = "<p class=breadcrumbs><a href=/>Home</a> / Here</p>";
  page("a/index.html", "A", "", trail);
  page("a/b.html", "B", "", trail);
  page("c.html", "C", "", trail);
  flat_home({"a/", "a/b.html", "c.html"});
  crawl();
  EXPECT_EQ(place_of("/a/b.html"), "/a/ folder");
  EXPECT_EQ(place_of("/c.html"), "/ breadcrumb");
}

TEST_F(TreeEvidence, MenusNestInManyWays) {
  const Lines menus{
      R"(<ul><li><a href=a.html>A</a><ul><li><a href=b.html>B</a></ul><li><a href=c.html>C</a></ul>)",
      R"(<ol><li><a href=a.html>A</a></li><li><ol><li><a href=b.html>B</a></ol></li><li><a href=c.html>C</a></ol>)",
      R"(<ul><li><a href=a.html>A</a></li><ul><li><a href=b.html>B</a></ul><li><a href=c.html>C</a></ul>)",
      R"(<dl><dt><a href=a.html>A</a><dd><a href=b.html>B</a><dt><a href=c.html>C</a></dl>)",
      R"(<details><summary><a href=a.html>A</a></summary><a href=b.html>B</a></details><a href=c.html>C</a>)",
      R"(<div><a href=a.html>A</a><div class=dropdown-menu hidden><a href=b.html>B</a></div></div><a href=c.html>C</a>)",
      R"(<ul><li><a href=#>+</a><a href=a.html>A</a><div><ul><li><a href=b.html>B</a></ul></div><li><a href=c.html>C</a></ul>)"};
  for (const std::string& menu : menus) {
    for (const char* name : {"index", "a", "b", "c"})
      page(fmt::format("{}.html", name), name, "", "<nav>" + menu + "</nav>");
    crawl();
    EXPECT_EQ(place_of("/b.html"), "/a.html menu") << menu;
    EXPECT_EQ(place_of("/c.html"), "/ menu") << menu;
  }
}

TEST_F(TreeEvidence, MenusVoteAndBeatFolders) {
  const auto menu = [](const std::string& parent) {
    return "<nav><ul><li>" + link(parent, "P") + list_of({"/x/b.html"}) + "</ul></nav>";
  };
  page("index.html", "Home", list_of({"a.html", "c.html", "x/"}), menu("/c.html"));
  for (const char* file : {"a.html", "c.html", "x/index.html", "x/b.html"})
    page(file, file, "", menu("/a.html"));
  crawl();
  EXPECT_EQ(place_of("/x/b.html"), "/a.html menu");
}

TEST_F(TreeEvidence, AHeadingWithoutAPageGetsALabelAndNoChildren) {
  const std::string menu = "<nav><ul><li><a href=#>Garden tools</a>" +
                           list_of({"/spade.html", "/hoe.html"}) +
                           "<li><span>Seeds</span><ul><li><a href=/seeds/>Overview</a><li><a "
                           "href=/seeds/pea.html>Pea</a></ul></ul>"
                           "<h3>Legal</h3>" +
                           list_of({"/terms.html", "/privacy.html"}) + "</nav>";
  for (const char* file : {"index.html", "spade.html", "hoe.html", "seeds/index.html",
                           "seeds/pea.html", "terms.html", "privacy.html"})
    page(file, file, "", menu);
  crawl();
  EXPECT_EQ(place_of("/spade.html"), "/ menu");
  EXPECT_THAT(query("*.GardenTools via tree"), ElementsAre("/hoe.html", "/spade.html"));
  EXPECT_THAT(query("*.Legal via tree"), ElementsAre("/privacy.html", "/terms.html"));
  EXPECT_THAT(query("\"Seeds\".\"Pea\" via tree"), ElementsAre("/seeds/pea.html"));
}

TEST_F(TreeEvidence, TheMostSpecificListOwnsAPage) {
  page("index.html", "Home",
       list_of({"soups.html", "map.html", "az.html", "leek.html"}) + "<h2>Featured</h2>" +
           list_of({"pea.html"}));
  page("soups.html", "Soups", list_of({"leek.html", "pea.html", "beet.html", "corn.html"}));
  page("map.html", "Site map", list_of({"beet.html", "corn.html"}));
  page("az.html", "Index – B", list_of({"beet.html", "pea.html"}));
  page("leek.html", "Leek", "<h2>See also</h2>" + list_of({"pea.html", "beet.html"}));
  page("pea.html", "Pea",
       "<p>Better than " + link("corn.html", "corn") + " or " + link("stock.html", "stock"));
  for (const char* name : {"beet", "corn", "stock"}) page(fmt::format("{}.html", name), name);
  crawl();
  for (const char* path : {"/leek.html", "/pea.html", "/beet.html", "/corn.html"})
    EXPECT_EQ(place_of(path), "/soups.html listing") << path;
  EXPECT_EQ(place_of("/stock.html"), "/pea.html clicks");
}

TEST_F(TreeEvidence, AFlatListMayOwnPagesInAnotherFolder) {
  page("index.html", "Home", list_of({"docs/"}));
  page("docs/index.html", "Docs", list_of({"guide/"}));
  page("docs/guide/index.html", "Guide", list_of({"../topics/a.html", "../topics/b.html"}));
  page("docs/topics/a.html", "A");
  page("docs/topics/b.html", "B");
  crawl();
  EXPECT_EQ(place_of("/docs/topics/a.html"), "/docs/guide/ listing");
}

TEST_F(TreeEvidence, LaterPagesCountAsTheFirstAndArchivesOwnNothing) {
  const std::string frame = "<nav>" + list_of({"/news/", "/2024/05/", "/t/red.html"}) + "</nav>";
  page("index.html", "Home", "", frame);
  page("news/index.html", "News",
       list_of({"/2024/05/a.html", "/2024/05/b.html"}) + link("page/2/", "2"), frame);
  page("news/page/2/index.html", "News", list_of({"/2024/05/c.html"}), frame);
  page("2024/05/index.html", "May", list_of({"a.html", "c.html"}), frame);
  page("t/red.html", "Red", list_of({"/2024/05/b.html", "/2024/05/c.html"}), frame);
  for (const char* name : {"a", "b", "c"})
    page(fmt::format("2024/05/{}.html", name), name, "<a rel=tag href=/t/red.html>red</a>", frame);
  crawl();
  for (const char* path : {"/2024/05/a.html", "/2024/05/b.html", "/2024/05/c.html"})
    EXPECT_EQ(place_of(path), "/news/ listing") << path;
  EXPECT_EQ(place_of("/news/page/2/"), "/news/ later-page");
  EXPECT_EQ(name_of_page("/news/page/2/"), name_of_page("/news/") + ", page 2");
}

TEST_F(TreeEvidence, CyclesAreCutAndAllThatClicksReachLiesUnderARoot) {
  page("a.html", "A", "", "<link rel=up href=b.html>");
  page("b.html", "B", "", "<link rel=up href=a.html>");
  page("c.html", "C", "", "<link rel=up href=hidden.html>");
  page("self.html", "Self", "", "<link rel=up href=self.html><link rel=up href=gone.html>");
  page("hidden.html", "Hidden");
  page("orphan.html", "Orphan");
  flat_home({"a.html", "b.html", "c.html", "self.html"});
  crawl();
  EXPECT_THAT(query("_+ via tree"),
              ElementsAre("/a.html", "/b.html", "/c.html", "/hidden.html", "/self.html"));
  EXPECT_EQ(place_of("/orphan.html"), "none none");
  EXPECT_THAT(query("select p where p.real = true, p.level = null"), ElementsAre("/orphan.html"));
}

TEST_F(TreeEvidence, NamesComeFromMenusThenHeadingsThenTitles) {
  const std::string menu = "<nav><a href=a.html>Short</a> <a href=b.html>Next »</a></nav>";
  page("a.html", "A long heading", "", menu);
  page("b.html", "The heading<a href=#x>¶</a>", "", menu);
  scratch.write("site/c.html", "<title>Only a title | Acme</title>c");
  scratch.write("site/bare%20page.html", "nothing");
  page("d.html", "Heading", "", "<ol class=breadcrumb><li><a href=/>Home</a><li>Crumb</ol>");
  flat_home({"a.html", "b.html", "c.html", "d.html", "bare%2520page.html"});
  crawl();
  EXPECT_EQ(name_of_page("/a.html"), "Short");
  EXPECT_EQ(name_of_page("/b.html"), "The heading");
  EXPECT_EQ(name_of_page("/c.html"), "Only a title");
  EXPECT_EQ(name_of_page("/d.html"), "Crumb");
  EXPECT_EQ(name_of_page("/bare%2520page.html"), "bare%20page.html");
}

TEST_F(TreeEvidence, TheJobCorrectsIt) {
  for (const char* file : {"blog/index.html", "posts/index.html", "posts/a.html", "posts/b.html"})
    page(file, file);
  flat_home({"blog/", "posts/", "posts/a.html", "posts/b.html"});
  scratch.write("job.toml", R"([tree]
    "/posts/**" = "/blog/"
    "/posts/b.html" = "/posts/a.html"
    "/blog/" = "/posts/"
    "/nothing/**" = "/"
    "/x" = "/missing/")");
  const std::string warnings = crawl("--config job.toml");
  EXPECT_EQ(place_of("/posts/a.html"), "/blog/ job");
  EXPECT_EQ(place_of("/posts/b.html"), "/posts/a.html job");
  for (const char* words : {"/blog/ would lie below itself", "no other page has such an address",
                            "no real page /missing/"})
    EXPECT_THAT(warnings, testing::HasSubstr(words));
  scratch.write("job.toml", "[tree]\n\"/a\" = \"blog\"");
  EXPECT_THAT(fails(2, "crawl site --config job.toml"), testing::HasSubstr("job.toml:2"));
}

TEST_F(TreeEvidence, ATableOfContentsBeatsAPrefaceThatMentionsTheParts) {
  const std::string parts = "<ul><li>" + link("one.html", "One") + list_of({"a.html", "b.html"}) +
                            "<li>" + link("two.html", "Two") + "<li>" +
                            link("preface.html", "Preface") + "</ul>";
  page("index.html", "Home", parts);
  page("preface.html", "Preface",
       list_of({"one.html", "two.html", "x.html", "y.html"}) + "<p>" + link("c.html", "C") +
           " is a page of which there is a good deal more to be said here.");
  page("two.html", "Two", list_of({"c.html", "d.html", "e.html", "f.html", "g.html", "h.html"}));
  for (const char* name : {"one", "a", "b", "c", "d", "e", "f", "g", "h", "x", "y"})
    page(fmt::format("{}.html", name), name);
  crawl();
  EXPECT_EQ(place_of("/one.html"), "/ listing");
  EXPECT_EQ(place_of("/two.html"), "/ listing");
  EXPECT_EQ(place_of("/c.html"), "/two.html listing");
}

TEST_F(TreeEvidence, ASectionDoesNotOwnTheNeighboursThatItLists) {
  page("index.html", "Home", list_of({"a.html", "b.html", "c.html", "d.html"}));
  page("a.html", "Alpha", list_of({"a1.html", "a2.html", "b.html"}));
  page("b.html", "Beta", list_of({"b1.html"}));
  page("c.html", "Gamma", list_of({"a.html", "b.html", "d.html"}));
  for (const char* name : {"d", "a1", "a2", "b1"})
    page(fmt::format("{}.html", name), fmt::format("Page {}", name));
  crawl();
  for (const char* path : {"/a.html", "/b.html", "/d.html"})
    EXPECT_EQ(place_of(path), "/ listing") << path;
  EXPECT_EQ(place_of("/b1.html"), "/b.html listing");
}

TEST_F(TreeEvidence, AMentionOnTheHomePageDoesNotPromoteAnArticleAndItsCategory) {
  page("index.html", "Home", list_of({"recipes.html"}) + "<p>Try " + link("rye.html", "our rye"));
  page("recipes.html", "Recipes", list_of({"baking.html"}));
  page("baking.html", "Baking", list_of({"rye.html", "pie.html", "buns.html", "cake.html"}));
  page("a-category.html", "Category:Baking", list_of({"rye.html", "pie.html", "buns.html"}));
  for (const char* name : {"rye", "pie", "buns", "cake"})
    page(fmt::format("{}.html", name), name, list_of({"a-category.html"}));
  crawl();
  for (const char* path : {"/rye.html", "/pie.html"})
    EXPECT_EQ(place_of(path), "/baking.html listing") << path;
}

}  // namespace
}  // namespace sitepath
